import { Books } from "../problem/books.js";
import type { Market } from "../problem/market.js";
import type { CoreProblem, LegSource } from "../problem/problem.js";
import type { Host } from "../runtime/host.js";
import type { Message } from "../runtime/message.js";

/** Puts a problem's numbers in a message and its arrays in two lists. The kernel asks its host for legs as it needs them. */
export function putProblem(
  message: Message,
  ints: Int32Array[],
  floats: Float64Array[],
  problem: CoreProblem,
): Message {
  const { market } = problem;
  const { firstBid, firstAsk, good, price, stock, books, mostAboard, mostBought, capacity, room, size } = market;
  const intArrays = [firstBid, firstAsk, good, books.entry, problem.required, problem.visitLimit];
  const floatArrays = [price, stock, books.terms, mostAboard, mostBought, capacity, room, size, problem.stay];
  for (let index = 0; index < intArrays.length; index++) ints.push(intArrays[index]);
  for (let index = 0; index < floatArrays.length; index++) floats.push(floatArrays[index]);
  message.put(problem.start).put(problem.end).put(problem.maxCalls).put(problem.maxVisits).put(problem.mostStops);
  message.put(problem.requiredCount).putFlag(problem.isLoop).putFlag(problem.sharesStock);
  return message.put(problem.cash).put(problem.maxTime).put(problem.minLapTime);
}

export function takeProblem(message: Message, host: Host, legs: LegSource): CoreProblem {
  const market = takeMarket(host);
  return {
    nodeCount: market.firstAsk.length,
    legs,
    market,
    required: host.nextInts(),
    visitLimit: host.nextInts(),
    stay: host.nextFloats(),
    start: message.takeInt(),
    end: message.takeInt(),
    maxCalls: message.takeInt(),
    maxVisits: message.takeInt(),
    mostStops: message.takeInt(),
    requiredCount: message.takeInt(),
    isLoop: message.takeFlag(),
    sharesStock: message.takeFlag(),
    cash: message.take(),
    maxTime: message.take(),
    minLapTime: message.take(),
  };
}

function takeMarket(host: Host): Market {
  const firstBid = host.nextInts();
  const firstAsk = host.nextInts();
  const good = host.nextInts();
  const price = host.nextFloats();
  const stock = host.nextFloats();
  const books = new Books(host.nextInts(), host.nextFloats(), price);
  const mostAboard = host.nextFloats();
  const mostBought = host.nextFloats();
  const capacity = host.nextFloats();
  const room = host.nextFloats();
  const size = host.nextFloats();
  const firstCargo = firstBid[firstAsk.length];
  const goodCount = mostAboard.length;
  return {
    firstBid,
    firstAsk,
    firstCargo,
    good,
    price,
    stock,
    books,
    goodCount,
    mostAboard,
    mostBought,
    capacity,
    room,
    size,
  };
}
