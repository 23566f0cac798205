// A job in the fragment of an address, which a browser never sends: "#v1=", then its JSON deflated, in base64url.
// People keep links, so this form must stay readable. Another form needs another number.
import { parseJob, type OpenJob } from "./queries.js";

const MOST_CHARACTERS = 32_000;
const MOST_BYTES = 1_000_000;
const TOO_LARGE = "The model is too large for a link. Use a job file instead.";
const DAMAGED = "The link is damaged. It may have been cut short when it was copied.";

/** Stops at the limit, so that a short link cannot unpack to fill the memory. */
async function transformed(input: Blob, transform: CompressionStream | DecompressionStream): Promise<Blob> {
  const reader = input.stream().pipeThrough(transform).getReader();
  const chunks: BlobPart[] = [];
  for (let size = 0; size <= MOST_BYTES;) {
    const { done, value } = await reader.read().catch(() => Promise.reject(new Error(DAMAGED)));
    if (done) return new Blob(chunks);
    chunks.push(value);
    size += value.length;
  }
  await reader.cancel();
  throw new Error(TOO_LARGE);
}

export async function fragmentOf(job: OpenJob): Promise<string> {
  const json = new Blob([JSON.stringify(job)]);
  if (json.size > MOST_BYTES) throw new Error(TOO_LARGE);
  const bytes = new Uint8Array(await (await transformed(json, new CompressionStream("deflate"))).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  const fragment = `#v1=${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
  if (fragment.length > MOST_CHARACTERS) throw new Error(TOO_LARGE);
  return fragment;
}

export const holdsJob = (fragment: string): boolean => /^#v\d+=/.test(fragment);

export async function jobOf(fragment: string): Promise<OpenJob> {
  if (!fragment.startsWith("#v1=")) throw new Error("The link was made by a later version of the workbench.");
  if (fragment.length > MOST_CHARACTERS) throw new Error(TOO_LARGE);
  const base64 = fragment.slice("#v1=".length).replaceAll("-", "+").replaceAll("_", "/");
  if (/[^a-z\d+/]/i.test(base64) || base64.length % 4 === 1) throw new Error(DAMAGED);
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  return parseJob(await (await transformed(new Blob([bytes]), new DecompressionStream("deflate"))).text());
}
