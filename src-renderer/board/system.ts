export const BOARD_SYSTEM = 'MiSTBoard';
