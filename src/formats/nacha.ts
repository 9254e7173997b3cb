const ROUTING_WEIGHTS = [3, 7, 1, 3, 7, 1, 3, 7, 1];

export function routingNumberIsValid(number: string): boolean {
  const weighted = ROUTING_WEIGHTS.reduce((total, weight, index) => total + weight * Number(number[index]), 0);
  return weighted > 0 && weighted % 10 === 0;
}
