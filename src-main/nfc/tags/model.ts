/** What a tag holds. */
export interface TagContents {
  /** Such as `NTAG215`, `MIFARE Classic 1K` or `Amiibo`. */
  type: string;
  /** In lower-case hexadecimal, as `data` is. */
  uid: string;
  /** Its text or address; empty if it has none. */
  text: string;
  /** For a tag with no text, the bytes by which a mapping may know it. */
  data: string;
  /** It holds nothing that writing would destroy. */
  isBlank: boolean;
  /** The most that `encodeText` may give for it. Zero if it cannot be written. */
  capacity: number;
  whyUnwritable?: string;
  /** Why its message could not be understood. */
  damage?: string;
}
