import type {Linker} from '../resolution.js';
import {replay} from './replay.js';

export const lldLink: Linker = {
	title: 'lld-link',
	orderMatters: false,
	resolve: replay,
};

export const mingw: Linker = {...lldLink, title: 'MinGW ld', orderMatters: true};
