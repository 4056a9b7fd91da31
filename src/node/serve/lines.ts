const NEWLINE = 0x0a;

/** The lines of a stream of bytes. One that is longer than `most` is not kept, and only its first bytes are given. */
export async function* linesOf(
  input: AsyncIterable<Buffer>,
  most: number,
): AsyncGenerator<{ bytes: Buffer; isCut: boolean }> {
  let [parts, size] = [[] as Buffer[], 0];
  const take = () => {
    const line = { bytes: Buffer.concat(parts), isCut: size > most };
    [parts, size] = [[], 0];
    return line;
  };
  for await (const chunk of input) {
    for (let from = 0; from < chunk.length; ) {
      const end = chunk.indexOf(NEWLINE, from);
      const part = chunk.subarray(from, end < 0 ? undefined : end);
      size += part.length;
      parts.push(part);
      if (size > most) parts.length = 1;
      from += part.length + 1;
      if (end >= 0) yield take();
    }
  }
  if (size > 0) yield take();
}
