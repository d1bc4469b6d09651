import { signIn } from '../lib/account';

export function begin(): void {
  signIn().catch((error: Error) => alert(error.message));
}
