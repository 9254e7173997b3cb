export default {
  'release a held job': {
    user: 'OPERATOR',
    daily: 3,
    seldom: true,
    waiting: 'select job from jobHolds',
    async type(desk, { job }) {
      await desk.go('PC.JS');
      await desk.onLine(` ${job} `, 'R');
      await desk.agree('<Enter>');
    },
    done: /released/,
  },
};
