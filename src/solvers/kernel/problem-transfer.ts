import type { Message } from "./message.js";
import type { CoreProblem, LegSource, Market } from "../problem/problem.js";

/** All of a problem but its legs, which the kernel asks its host for as it needs them. */
export function putProblem(message: Message, problem: CoreProblem): Message {
  const { firstBid, firstAsk, firstCargo, node, good, price, weight, limit } = problem.market;
  message.putInts(firstBid).putInts(firstAsk).putInts(node).putInts(good);
  message.putFloats(price).putFloats(weight).putFloats(limit).put(firstCargo);
  message.putInts(problem.required).put(problem.requiredCount).put(problem.goodCount).put(problem.maxCalls);
  return message.put(problem.cash).put(problem.capacity).put(problem.room).put(problem.maxTime);
}

export function takeProblem(message: Message, legs: LegSource): CoreProblem {
  const market = takeMarket(message);
  const nodeCount = market.firstAsk.length;
  const required = message.takeInts();
  const requiredCount = message.takeInt();
  const goodCount = message.takeInt();
  const maxCalls = message.takeInt();
  const cash = message.take();
  const capacity = message.take();
  const room = message.take();
  const maxTime = message.take();
  const end = nodeCount - 1;
  return { nodeCount, end, legs, market, goodCount, cash, capacity, room, maxTime, maxCalls, required, requiredCount };
}

function takeMarket(message: Message): Market {
  const firstBid = message.takeInts();
  const firstAsk = message.takeInts();
  const node = message.takeInts();
  const good = message.takeInts();
  const price = message.takeFloats();
  const weight = message.takeFloats();
  const limit = message.takeFloats();
  return { count: node.length, firstBid, firstAsk, firstCargo: message.takeInt(), node, good, price, weight, limit };
}
