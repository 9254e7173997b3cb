import { type Command, InvalidArgumentError } from 'commander';
import { portNumber as port, withSite } from '../options.ts';
import type { ServeOptions } from '../actions/serve.ts';

const portOrOff = (text: string): number | 'off' => (text === 'off' ? text : port(text));

function httpsOrigin(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol === 'https:' && url.href === `${url.origin}/`) return url.origin;
  throw new InvalidArgumentError(
    'Give https:// and a host name with no path, such as https://pay.example.edu.',
  );
}

export default function declare(program: Command): void {
  program
    .command('serve')
    .description('serve terminals over SSH and TN3270 and to browsers, and run the schedule')
    .option('--host <address>', 'the address to listen on', '127.0.0.1')
    .option('--ssh-port <port>', 'for ssh; 0 takes a free port, and off serves none', portOrOff, 2222)
    .option('--tn3270-port <port>', 'for 3270 emulators, not encrypted; 0 and off as above', portOrOff, 3270)
    .option('--tls-port <port>', 'for 3270 emulators, over TLS', port)
    .option('--tls-cert <file>', 'the certificate and its chain, in PEM')
    .option('--tls-key <file>', "the certificate's private key, in PEM")
    .option('--web-port <port>', 'for browsers; over TLS when there is a certificate', port)
    .option('--web-origin <url>', 'the https:// address that users open, when a proxy serves it', httpsOrigin)
    .option('--metrics-port <port>', 'answer /healthz and Prometheus /metrics over HTTP', port)
    .option('--metrics-host <address>', 'the address for that', '127.0.0.1')
    .option('--no-scheduler', 'start no jobs')
    .action(async (options: ServeOptions, command: Command) => {
      const { host, sshPort, tn3270Port, tlsPort, tlsCert, tlsKey, webPort, webOrigin } = options;
      // The certificate may serve the web port alone.
      const tlsOptions = [tlsPort ?? (tlsCert && webPort), tlsCert, tlsKey].filter(
        (option) => option !== undefined,
      ).length;
      if (host.trim() === '') command.error('error: --host needs an address, such as 127.0.0.1 or 0.0.0.0');
      if (tlsOptions % 3 !== 0)
        command.error('error: --tls-cert and --tls-key go together, with --tls-port or --web-port');
      if (webOrigin && webPort === undefined) command.error('error: --web-origin needs --web-port');
      if (sshPort === 'off' && tn3270Port === 'off' && tlsOptions === 0 && webPort === undefined)
        command.error('error: every port is off');
      const { serve } = await import('../actions/serve.ts');
      await withSite(command, (site) => serve(site, options), { servesTerminals: true });
    });
}
