;; NameStore.intern for a whole table of NUL-terminated names, 16 bytes at a time. name-store.ts describes the memory
;; and the hash, and the two must agree. Reads and writes may run up to 16 bytes past a name.
(module
	(import "store" "memory" (memory 1))
	;; The names' bytes start at address 0. These are the addresses of the tables.
	(import "store" "bounds" (global $bounds i32))
	(import "store" "hashes" (global $hashes i32))
	(import "store" "slots" (global $slots i32))
	;; Room for the names on their way in, 12 bytes each: a name's address, its length and its hash.
	(import "store" "batch" (global $batch i32))
	(import "store" "batchEnd" (global $batchEnd i32))
	(import "store" "slotMask" (global $slotMask i32))
	(import "store" "byteRoom" (global $byteRoom i32))
	(import "store" "firstKey" (global $firstKey i32))
	(import "store" "keyStep" (global $keyStep i32))
	(global $count (export "count") (mut i32) (i32.const 0))
	(global $unused (mut i32) (i32.const 0))

	;; Fills a place in the batch, and returns the name's length.
	(func $measure (param $name i32) (param $place i32) (result i32)
		(local $length i32) (local $zeros i32) (local $hash i32)
		(local $block v128) (local $keys v128) (local $keySteps v128) (local $sum v128)
		(local.set $keySteps (i32x4.splat (global.get $keyStep)))
		(local.set $keys
			(i32x4.add (i32x4.splat (global.get $firstKey)) (i32x4.mul (v128.const i32x4 0 1 2 3) (local.get $keySteps))))
		(local.set $keySteps (i32x4.shl (local.get $keySteps) (i32.const 2)))
		(loop $blocks
			(local.set $block (v128.load (i32.add (local.get $name) (local.get $length))))
			(local.set $zeros (i8x16.bitmask (i8x16.eq (local.get $block) (v128.const i32x4 0 0 0 0))))
			(if (local.get $zeros)
				(then
					;; What follows the name in its last block counts as zeros.
					(local.set $length (i32.add (local.get $length) (i32.ctz (local.get $zeros))))
					(local.set $block (v128.and (local.get $block) (i8x16.lt_s
						(v128.const i8x16 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15) (i8x16.splat (i32.ctz (local.get $zeros)))))))
				(else (local.set $length (i32.add (local.get $length) (i32.const 16)))))
			(local.set $block (i32x4.mul (local.get $block) (local.get $keys)))
			(local.set $sum
				(i32x4.add (local.get $sum) (v128.xor (local.get $block) (i32x4.shr_u (local.get $block) (i32.const 15)))))
			(local.set $keys (i32x4.add (local.get $keys) (local.get $keySteps)))
			(br_if $blocks (i32.eqz (local.get $zeros))))
		(local.set $hash (i32.mul (global.get $firstKey) (i32.add
			(i32.add (i32x4.extract_lane 0 (local.get $sum)) (i32x4.extract_lane 1 (local.get $sum)))
			(i32.add (i32x4.extract_lane 2 (local.get $sum)) (i32x4.extract_lane 3 (local.get $sum))))))
		(i32.store (local.get $place) (local.get $name))
		(i32.store offset=4 (local.get $place) (local.get $length))
		(i32.store offset=8 (local.get $place) (i32.xor (local.get $hash) (i32.shr_u (local.get $hash) (i32.const 16))))
		(local.get $length))

	;; A look-up is three reads that each miss the cache. In a loop without branches, the processor overlaps them for
	;; many names, and the real look-ups then find them cached. The sum keeps the compiler from dropping the loop.
	(func $prefetch (param $end i32)
		(local $place i32) (local $held i32) (local $last i32) (local $first i32) (local $sum i32)
		(local.set $place (global.get $batch))
		(loop $places
			(local.set $held (i32.load (i32.add (global.get $slots)
				(i32.shl (i32.and (i32.load offset=8 (local.get $place)) (global.get $slotMask)) (i32.const 2)))))
			(local.set $last (i32.load (i32.add (global.get $bounds)
				(i32.shl (i32.and (local.get $held) (global.get $slotMask)) (i32.const 2)))))
			(local.set $first (i32.sub (local.get $last) (i32.load offset=4 (local.get $place))))
			(local.set $first (select (local.get $first) (i32.const 0) (i32.gt_s (local.get $first) (i32.const 0))))
			(local.set $sum (i32.add (local.get $sum) (i32.add (i32.load (local.get $first)) (i32.load (local.get $last)))))
			(br_if $places (i32.lt_u (local.tee $place (i32.add (local.get $place) (i32.const 12))) (local.get $end))))
		(global.set $unused (local.get $sum)))

	;; A name's id, or -1 if it is new and does not fit.
	(func $intern (param $name i32) (param $length i32) (param $hash i32) (result i32)
		(local $slot i32) (local $held i32) (local $id i32) (local $stored i32) (local $at i32) (local $unequal i32)
		(local.set $slot (i32.sub (local.get $hash) (i32.const 1)))
		(loop $probes
			(local.set $slot (i32.and (i32.add (local.get $slot) (i32.const 1)) (global.get $slotMask)))
			(local.set $held (i32.load (i32.add (global.get $slots) (i32.shl (local.get $slot) (i32.const 2)))))
			(if (local.get $held) (then
				(br_if $probes (i32.gt_u (i32.xor (local.get $held) (local.get $hash)) (global.get $slotMask)))
				(local.set $id (i32.sub (i32.and (local.get $held) (global.get $slotMask)) (i32.const 1)))
				(local.set $at (i32.add (global.get $bounds) (i32.shl (local.get $id) (i32.const 2))))
				(local.set $stored (i32.load (local.get $at)))
				(br_if $probes (i32.ne (i32.sub (i32.load offset=4 (local.get $at)) (local.get $stored)) (local.get $length)))
				(local.set $at (i32.const 0))
				(loop $comparing
					(local.set $unequal (i8x16.bitmask (i8x16.ne
						(v128.load (i32.add (local.get $stored) (local.get $at)))
						(v128.load (i32.add (local.get $name) (local.get $at))))))
					(if (i32.eqz (local.get $unequal)) (then
						(br_if $comparing (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $length))))))
				;; A difference past the name's end is none.
				(br_if $probes (i32.lt_u (i32.add (local.get $at) (i32.ctz (local.get $unequal))) (local.get $length)))
				(return (local.get $id)))))

		(local.set $id (global.get $count))
		(local.set $at (i32.shl (local.get $id) (i32.const 2)))
		(local.set $stored (i32.load (i32.add (global.get $bounds) (local.get $at))))
		(if (i32.or
				(i32.ge_u (local.get $id) (i32.shr_u (global.get $slotMask) (i32.const 1)))
				(i32.gt_u (i32.add (local.get $stored) (local.get $length)) (global.get $byteRoom)))
			(then (return (i32.const -1))))
		(global.set $count (i32.add (local.get $id) (i32.const 1)))
		(i32.store offset=4 (i32.add (global.get $bounds) (local.get $at)) (i32.add (local.get $stored) (local.get $length)))
		(i32.store (i32.add (global.get $hashes) (local.get $at)) (local.get $hash))
		(i32.store (i32.add (global.get $slots) (i32.shl (local.get $slot) (i32.const 2)))
			(i32.or (i32.and (local.get $hash) (i32.xor (global.get $slotMask) (i32.const -1))) (global.get $count)))
		(local.set $at (i32.const 0))
		(loop $copying
			(v128.store (i32.add (local.get $stored) (local.get $at)) (v128.load (i32.add (local.get $name) (local.get $at))))
			(br_if $copying (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $length))))
		(local.get $id))

	;; Each entry from $entry up to $end holds a name's start in the strings, or -1 for the name after the last one, and
	;; is given that name's id. A NUL follows the strings. Stops at a name that starts outside them or does not fit, and
	;; returns the address of its entry, which then holds its start.
	(func (export "internTable")
		(param $strings i32) (param $size i32) (param $entry i32) (param $end i32) (result i32)
		(local $ahead i32) (local $start i32) (local $next i32) (local $filled i32) (local $place i32) (local $id i32)
		(loop $batches
			(local.set $ahead (local.get $entry))
			(local.set $filled (global.get $batch))
			(block $full (loop $filling
				(br_if $full (i32.ge_u (local.get $ahead) (local.get $end)))
				(local.set $start (i32.load (local.get $ahead)))
				(if (i32.eq (local.get $start) (i32.const -1))
					(then (i32.store (local.get $ahead) (local.tee $start (local.get $next)))))
				(br_if $full (i32.ge_u (local.get $start) (local.get $size)))
				(local.set $next (i32.add (i32.add (local.get $start) (i32.const 1))
					(call $measure (i32.add (local.get $strings) (local.get $start)) (local.get $filled))))
				(local.set $ahead (i32.add (local.get $ahead) (i32.const 4)))
				(br_if $filling (i32.lt_u (local.tee $filled (i32.add (local.get $filled) (i32.const 12))) (global.get $batchEnd)))))
			(if (i32.eq (local.get $ahead) (local.get $entry)) (then (return (local.get $entry))))

			(call $prefetch (local.get $filled))
			(local.set $place (global.get $batch))
			(loop $places
				(local.set $id (call $intern
					(i32.load (local.get $place)) (i32.load offset=4 (local.get $place)) (i32.load offset=8 (local.get $place))))
				(if (i32.lt_s (local.get $id) (i32.const 0)) (then (return (local.get $entry))))
				(i32.store (local.get $entry) (local.get $id))
				(local.set $entry (i32.add (local.get $entry) (i32.const 4)))
				(br_if $places (i32.lt_u (local.tee $place (i32.add (local.get $place) (i32.const 12))) (local.get $filled))))
			(br $batches))
		(unreachable)))
