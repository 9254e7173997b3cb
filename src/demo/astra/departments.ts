export interface Department {
  readonly qual: string;
  readonly name: string;
  readonly campus: string;
  readonly signatures: 1 | 2;
  /** Begins its course numbers. */
  readonly subject: string;
  readonly titles: readonly string[];
}

export const MATHEMATICS: Department = {
  qual: 'B1100A',
  name: 'MATHEMATICS',
  campus: '300',
  signatures: 1,
  subject: 'MTH',
  titles: ['ALGEBRA', 'GEOMETRY', 'STATISTICS', 'CALCULUS'],
};

export const ENGLISH: Department = {
  qual: 'B1200A',
  name: 'ENGLISH',
  campus: '300',
  signatures: 2,
  subject: 'ENG',
  titles: ['COMPOSITION', 'POETRY', 'THE SHORT STORY', 'DRAMA'],
};

export const COMPUTING: Department = {
  qual: 'B1100B',
  name: 'COMPUTING',
  campus: '300',
  signatures: 1,
  subject: 'CMP',
  titles: ['PROGRAMMING', 'DATABASES', 'NETWORKS', 'COMPILERS'],
};

export const HISTORY: Department = {
  qual: 'B1200B',
  name: 'HISTORY',
  campus: '300',
  signatures: 1,
  subject: 'HIS',
  titles: ['THE ANCIENT WORLD', 'THE MIDDLE AGES', 'MODERN TIMES', 'LOCAL HISTORY'],
};

export const MUSIC: Department = {
  qual: 'B1300A',
  name: 'MUSIC',
  campus: '300',
  signatures: 1,
  subject: 'MUS',
  titles: ['HARMONY', 'CHOIR', 'PIANO', 'ORCHESTRA'],
};

/** On two campuses: B, Bayside, and H, Hilltop. */
export const DEPARTMENTS: readonly Department[] = [
  MATHEMATICS,
  COMPUTING,
  ENGLISH,
  HISTORY,
  MUSIC,
  {
    qual: 'H2100A',
    name: 'NURSING',
    campus: '400',
    signatures: 2,
    subject: 'NUR',
    titles: ['PATIENT CARE', 'NUTRITION', 'PHARMACOLOGY', 'CLINICAL PRACTICE'],
  },
  {
    qual: 'H2200A',
    name: 'BIOLOGY',
    campus: '400',
    signatures: 1,
    subject: 'BIO',
    titles: ['BOTANY', 'ZOOLOGY', 'GENETICS', 'ANATOMY LAB'],
  },
  {
    qual: 'H2300A',
    name: 'BUSINESS',
    campus: '400',
    signatures: 1,
    subject: 'BUS',
    titles: ['BOOKKEEPING', 'MARKETING', 'BUSINESS LAW', 'ECONOMICS'],
  },
];
