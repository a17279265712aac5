export { labelOf, nameOfTag, regionTag, sharedTitle, splitPlainName, tagsOfName, typeOfTag } from '../names/index.ts';
