export { convertSongs, loadSong, openSongCard } from './card.ts';
export { convertYm } from './convert.ts';
