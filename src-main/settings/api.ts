import * as v from 'valibot';

export const USUAL_API_PORT = 7497;

/** The Zaparoo-compatible API. */
export const ApiSchema = v.looseObject({
  enabled: v.optional(v.boolean(), true),
  port: v.optional(v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(65535)), USUAL_API_PORT),
  /** Listen on the local network too, for those who have the key. */
  lan: v.optional(v.boolean(), false),
  /** Listen on the local network too, for paired phones. That opens nothing but /phone/. */
  phones: v.optional(v.boolean(), false),
  key: v.optional(v.pipe(v.string(), v.maxLength(200)), ''),
});

export type ApiSettings = v.InferOutput<typeof ApiSchema>;
