import fs from 'node:fs';
import { findProject } from '../project';
import { checkApp } from './app-checks';
import { format, type Finding } from './report';
import { checkSite, type Login } from './site-checks';

/** Prints each finding as it is made, and returns the number of faults. */
export async function doctor({
  project,
  site,
  login,
}: {
  project?: string;
  site?: string;
  login?: Login;
}): Promise<number> {
  let faults = 0;
  const report = (finding: Finding): void => {
    faults += Number(Boolean(finding.mend));
    console.log(format(finding));
  };
  // A site can be checked before there is an app.
  if (!site || project || fs.existsSync('tiapp.xml')) checkApp(findProject(project ?? '.')).forEach(report);
  if (site) {
    console.log('Asking the site...');
    for await (const finding of checkSite(site, login)) report(finding);
  }
  console.log(faults ? `${faults} to mend.` : 'Nothing is wrong.');
  return faults;
}
