// The file that `shotnoise workbench FILE` serves. The address holds its key.

export async function servedFile(): Promise<File | undefined> {
  const key = new URLSearchParams(location.search).get("file");
  if (key === null || !/^[\da-f]+$/.test(key)) return undefined;
  const response = await fetch(`file/${key}`);
  if (!response.ok) throw new Error("The file is no longer served. Run the command again, or open the file here.");
  return new File([await response.blob()], decodeURIComponent(response.headers.get("File-Name") ?? ""));
}
