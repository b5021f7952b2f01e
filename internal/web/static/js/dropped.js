// Turns what was dropped on the page into files. A folder stands for its sheets, as on the command line.

const TABLE = /\.(csv|tsv)$/i;
const WORKBOOK = /\.(xlsx|xlsm|xls|ods)$/i;
const HIDDEN = /^[.~]/;

/** @param {FileSystemDirectoryEntry} folder */
async function entriesOf(folder) {
  const reader = folder.createReader();
  /** @type {FileSystemEntry[]} */
  const entries = [];
  for (;;) {
    /** @type {FileSystemEntry[]} */
    const batch = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return entries.filter(({ name }) => !HIDDEN.test(name)).sort((a, b) => (a.name < b.name ? -1 : 1));
    entries.push(...batch);
  }
}

/** @param {FileSystemEntry} entry @returns {Promise<File>} */
const fileOf = (entry) => new Promise((resolve, reject) => /** @type {FileSystemFileEntry} */ (entry).file(resolve, reject));

/** Also names what a folder holds besides. It must be called during the event.
 * @param {DataTransfer} transfer */
export async function droppedFiles(transfer) {
  const items = [...transfer.items].map((item) => ({ entry: item.webkitGetAsEntry(), file: item.getAsFile() }));
  /** @type {{files: File[], others: string[]}} */
  const found = { files: [], others: [] };
  for (const { entry, file } of items) {
    if (!entry?.isDirectory) {
      if (file) found.files.push(file);
      continue;
    }
    const entries = await entriesOf(/** @type {FileSystemDirectoryEntry} */ (entry));
    const kind = entries.some(({ name, isFile }) => isFile && TABLE.test(name)) ? TABLE : WORKBOOK;
    const sheets = entries.filter(({ name, isFile }) => isFile && kind.test(name));
    if (sheets.length === 0) throw new Error(`the folder ${entry.name} has no CSV file and no workbook`);
    found.files.push(...(await Promise.all(sheets.map(fileOf))));
    found.others.push(...entries.filter((other) => !sheets.includes(other)).map(({ name }) => name));
  }
  return found;
}
