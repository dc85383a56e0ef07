import type { Implementation, InlineSite } from "../../expressions/declaration.js";

/** The implementation for a call that has its two arguments the other way round. It need not use the second. */
export function swapped(implementation: Implementation): Implementation {
  const { evaluate, generate, format } = implementation;
  const swappedSite = (site: InlineSite): InlineSite => ({
    ...site,
    operands: site.operands.toReversed(),
    callEvaluate: () => site.callEvaluate(site.operands),
    failWhen: (condition) => site.failWhen(condition, site.operands),
  });
  return {
    ...implementation,
    evaluate: (first: never, second: never) => evaluate(second, first),
    generate: generate && ((site) => generate(swappedSite(site))),
    ...(format && { format: (args: readonly string[], name: string) => format(args.toReversed(), name) }),
  } as Implementation;
}
