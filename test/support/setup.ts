import fc from 'fast-check';

fc.configureGlobal({ seed: Number(process.env.GREENBAR_SEED ?? 3270) });
