const ADDRESS = ['7 Sample Way', '', 'Testville', 'TX', '78000'];
const withStatus = (...statuses) => `select number from checks where status in ('${statuses.join("', '")}')`;

/** Finds the check in the register, gives it the line command, and fills in the window that opens. */
const command =
  (letter, answers) =>
  async (desk, { number }) => {
    await desk.go('SA.CR');
    await desk.onLine('Check No:', number, '', '');
    await desk.type('<Enter>');
    await desk.onLine(new RegExp(`^ +${number} `), letter);
    await desk.type('<Enter>');
    if (!/PF10/.test(desk.message)) return;
    await desk.fill(desk.inputs, answers);
    await desk.type('<PF10>');
  };

export default {
  'print checks': {
    user: 'SUBMIT',
    daily: 2,
    waiting: `select type from finalPayments where method = 'check' and runId not in (select runId from checkBatches where runId > 0)
      union select kind from checkRequests where kind = 'manual' and stage = 'approved'`,
    async type(desk, { type }) {
      await desk.go('SA.CP.DB');
      await desk.onLine('Check Type', type);
      await desk.type('<Enter>');
      if (!/\d{7}/.test(desk.line('Starting Check'))) await desk.onLine('Starting Check', '2000001');
      await desk.type('<PF10>');
    },
    done: /print spool .* on SP/,
  },

  'stop a check': {
    user: 'SUBMIT',
    daily: 0.7,
    waiting: withStatus('Open Not Cashed', 'Expired'),
    type: command('S', ['Lost in the mail']),
    done: /is Stop Pending/,
  },

  'record a returned check': {
    user: 'SUBMIT',
    daily: 0.3,
    waiting: withStatus('Open Not Cashed'),
    type: command('R', ['MOVE']),
    done: /is Returned/,
  },

  'ask for a reissue': {
    user: 'SUBMIT',
    daily: 1,
    waiting: `${withStatus('Stopped', 'Returned')} and number not in (select number from bankItems where number > 0)`,
    type: command('I', ADDRESS),
    done: /is Reissue Pending/,
  },

  'approve a stop or reissue': {
    user: 'APPROVE',
    daily: 2,
    waiting: withStatus('Stop Pending', 'Reissue Pending'),
    type: command('A', ['A']),
    done: /is Stopped|is Reissued/,
  },

  'print reissues': {
    user: 'SUBMIT',
    daily: 1,
    waiting: `select id from checkRequests where kind = 'reissue' and stage = 'approved'`,
    async type(desk) {
      await desk.go('SA.RI');
      await desk.agree('<PF10>');
    },
    done: /print spool .* on SP/,
  },

  'ask for a manual check': {
    user: 'SUBMIT',
    daily: 0.2,
    waiting: 'select 1',
    async type(desk, _, { dice }) {
      await desk.go('SA.CP.MC');
      await desk.type('<PF5><Enter>');
      await desk.fill(desk.inputs, [dice.between(100, 9999) / 100, 'Pat Example', ...ADDRESS, 'Bus fare']);
      await desk.type('<PF10>');
    },
    done: /is Pending/,
  },

  'approve a manual check': {
    user: 'APPROVE',
    daily: 1,
    waiting: `select id from checkRequests where kind = 'manual' and stage = 'pending'`,
    async type(desk) {
      await desk.go('SA.CP.MC');
      await desk.onLine(' Pending ', 'A');
      await desk.type('<Enter>A<PF10>');
    },
    done: /Approved/i,
  },

  'reconcile a bank file': {
    user: 'SUBMIT',
    daily: 1,
    waiting: ({ inbox }) => inbox().filter((name) => name.startsWith('statement-')),
    async type(desk, name, { handled }) {
      handled.add(name);
      await desk.open('SA.RC.IM', name);
      await desk.type('<PF10>');
    },
    done: /checks? reconciled/,
  },

  'resolve a bank exception': {
    user: 'APPROVE',
    daily: 2,
    waiting: 'select checkNumber, kind from bankExceptions where resolution is null',
    async type(desk, { checkNumber, kind }, { dice }) {
      await desk.go('SA.RC.EX');
      await desk.onLine(
        `${checkNumber} ${kind}`,
        !/Missing|Duplicate/.test(kind) && dice.chance(50) ? 'R' : 'J',
      );
      await desk.type('<Enter>Taken up with the bank<PF10>');
    },
    done: /Reconciled|rejected/i,
  },

  'void spoiled checks': {
    user: 'SUBMIT',
    daily: 0.2,
    seldom: true,
    waiting: `${withStatus('Open Not Cashed')} order by number desc limit 3`,
    async type(desk, { number }) {
      await desk.go('SA.CP.DB');
      await desk.type('<PF5>');
      await desk.fill(desk.inputs, [number, number, 'Paper jam']);
      await desk.agree('<PF10>');
    },
    done: /print spool .* on SP/,
  },
};
