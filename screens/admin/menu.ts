import { menu } from '#forms/kit';

export default menu({
  code: 'SM',
  application: 'Administration',
  title: 'Site Management (Administration)',
  heading: 'SITE MANAGEMENT MENU',
  order: 'US ST AU AC DR SU',
  help: `Administration of the whole site: who may sign on and what they may do, the settings of every application,
    the trail of every change, and what a security review asks for. Type a code and press ENTER.`,
});
