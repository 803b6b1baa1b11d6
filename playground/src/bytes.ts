// Compression and base 64, for the link and for the module.

type Bytes = Uint8Array<ArrayBuffer>;

/** Some bytes after a compression or its inverse. It gives up once they exceed `limit`. */
export async function transformed(
  bytes: Bytes,
  transform: CompressionStream | DecompressionStream,
  limit = Infinity,
): Promise<Bytes> {
  const reader = new Blob([bytes]).stream().pipeThrough(transform).getReader();
  const chunks: Bytes[] = [];
  let length = 0;
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    chunks.push(read.value);
    length += read.value.length;
    if (length > limit) {
      await reader.cancel();
      throw new RangeError("it is too large");
    }
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}

/** In the alphabet that URLs take. */
export function toBase64(bytes: Bytes): string {
  const text = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return text.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** In either alphabet. */
export function fromBase64(text: string): Bytes {
  const binary = atob(text.replaceAll("-", "+").replaceAll("_", "/"));
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < binary.length; index++) bytes[index] = binary.charCodeAt(index);
  return bytes;
}
