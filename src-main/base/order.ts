/** Compares names as people would: "Disc 2" comes before "Disc 10". */
export const naturally = new Intl.Collator('en', { numeric: true }).compare;
