// COD holds an award for each school, so a student who moves between campuses has one at each.
import { type Cents, cents, sumOf } from '#values/hundredths';

interface Award {
  readonly amount: Cents;
  readonly resend: boolean;
  readonly lines: readonly { number: number; campus: string; amount: Cents; intensity: number }[];
}

interface Report {
  readonly campus: string;
  readonly code: string | null;
  readonly lines: readonly { number: number; code: string | null }[];
}

export const isRejected = (report: Report | undefined): boolean =>
  report !== undefined && [report, ...report.lines].some(({ code }) => code === 'R');

/**
 * Divides an award among campuses. A campus that the student has left keeps what its own terms pay, and the last campus
 * has the rest. A campus that must take a term back is listed first, so that COD never holds one term at two campuses.
 */
export function campusShares<Whole extends Award, Sent extends Report>(
  award: Whole,
  history: readonly Sent[],
  schoolOf: (campus: string) => string,
): { campus: string; award: Whole; history: Sent[] }[] {
  const paying = award.lines.filter(({ amount }) => amount > 0).map(({ campus }) => campus);
  const bySchool = new Map(
    [...history.map(({ campus }) => campus), ...paying].map((each) => [schoolOf(each), each]),
  );
  const last = paying.at(-1) ?? history.at(-1)?.campus;
  const shares = [...bySchool].map(([school, campus]) => {
    const elsewhere = award.lines.filter((line) => line.amount > 0 && schoolOf(line.campus) !== school);
    const lines = award.lines.map((line) =>
      elsewhere.includes(line) ? { ...line, amount: cents(0), intensity: 0 } : line,
    );
    const amount =
      last !== undefined && schoolOf(last) === school
        ? cents(award.amount - sumOf(elsewhere, (line) => line.amount))
        : sumOf(lines, (line) => line.amount);
    const own = history.filter((report) => schoolOf(report.campus) === school);
    const takesBack = own.some((report) =>
      report.lines.some(({ number }) => elsewhere.some((line) => line.number === number)),
    );
    const resend = award.resend && isRejected(own.at(-1));
    return { campus, award: { ...award, amount, lines, resend }, history: own, takesBack };
  });
  return shares.sort((first, second) => Number(second.takesBack) - Number(first.takesBack));
}
