import type { Model } from './types';

/** The error for a model that its own `validate` refused. */
export function invalid(model: Model): Error {
  const reason = model.validationError;
  const message =
    typeof reason === 'string'
      ? reason
      : ((reason as Error | undefined)?.message ?? 'the model is not valid');
  return Object.assign(new Error(message), { name: 'ValidationError', validationError: reason });
}
