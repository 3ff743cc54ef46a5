;; SIMD loops over one chunk of numbers at a time. kernels.ts fills the memory, and names its parts:
;;   0      for each bit width, 64 bytes: a swizzle and its multipliers for each half of a group of eight numbers
;;   2048   the widths of the blocks to unpack, or two rows of 256 counters
;;   4096   the first chunk: packed bytes, or a set
;;   40960  the second chunk: unpacked numbers, another set, or a byte for each document
;;   81920  a whole set, which is worked on where it lies
(module
  (memory (export "memory") 4 4)

  ;; Unpacks blocks of 32 numbers, at most 25 bits wide, and adds $base to each. Eight numbers fill whole bytes. The
  ;; swizzle puts the four bytes around each in its lane, and the multiplier stands for a left shift that differs by lane.
  (func (export "unpack") (param $blocks i32) (param $base i32)
    (local $block i32) (local $in i32) (local $out i32) (local $end i32)
    (local $width i32) (local $half i32) (local $right i32) (local $table i32)
    (local $add v128) (local $pickLow v128) (local $liftLow v128) (local $pickHigh v128) (local $liftHigh v128)
    (local.set $add (i32x4.splat (local.get $base)))
    (loop $nextBlock
      (local.set $width (i32.load8_u offset=2048 (local.get $block)))
      (local.set $half (i32.shr_u (local.get $width) (i32.const 1)))
      (local.set $right (i32.sub (i32.const 32) (local.get $width)))
      (local.set $table (i32.shl (local.get $width) (i32.const 6)))
      (local.set $pickLow (v128.load (local.get $table)))
      (local.set $liftLow (v128.load offset=16 (local.get $table)))
      (local.set $pickHigh (v128.load offset=32 (local.get $table)))
      (local.set $liftHigh (v128.load offset=48 (local.get $table)))
      (local.set $end (i32.add (local.get $out) (i32.const 128)))
      (loop $nextGroup
        (v128.store offset=40960 (local.get $out)
          (i32x4.add (local.get $add)
            (i32x4.shr_u
              (i32x4.mul (local.get $liftLow)
                (i8x16.swizzle (v128.load offset=4096 (local.get $in)) (local.get $pickLow)))
              (local.get $right))))
        (v128.store offset=40976 (local.get $out)
          (i32x4.add (local.get $add)
            (i32x4.shr_u
              (i32x4.mul (local.get $liftHigh)
                (i8x16.swizzle (v128.load offset=4096 (i32.add (local.get $in) (local.get $half))) (local.get $pickHigh)))
              (local.get $right))))
        (local.set $in (i32.add (local.get $in) (local.get $width)))
        (br_if $nextGroup (i32.lt_u (local.tee $out (i32.add (local.get $out) (i32.const 32))) (local.get $end))))
      (br_if $nextBlock (i32.lt_u (local.tee $block (i32.add (local.get $block) (i32.const 1))) (local.get $blocks)))))

  ;; Replaces each number of the second chunk by $before plus the sum of the numbers up to and including it.
  (func (export "accumulate") (param $bytes i32) (param $before i32)
    (local $at i32) (local $four v128) (local $carry v128) (local $zero v128)
    (local.set $carry (i32x4.splat (local.get $before)))
    (loop $next
      (local.set $four (v128.load offset=40960 (local.get $at)))
      (local.set $four (i32x4.add (local.get $four)
        (i8x16.shuffle 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 (local.get $zero) (local.get $four))))
      (local.set $four (i32x4.add (local.get $four)
        (i8x16.shuffle 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 (local.get $zero) (local.get $four))))
      (local.set $four (i32x4.add (local.get $four) (local.get $carry)))
      (v128.store offset=40960 (local.get $at) (local.get $four))
      (local.set $carry
        (i8x16.shuffle 12 13 14 15 12 13 14 15 12 13 14 15 12 13 14 15 (local.get $four) (local.get $four)))
      (br_if $next (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $bytes)))))

  ;; The set at $at gains the members of the second chunk.
  (func (export "unite") (param $at i32) (param $bytes i32) (local $done i32)
    (loop $next
      (v128.store (local.get $at) (v128.or (v128.load (local.get $at)) (v128.load offset=40960 (local.get $done))))
      (local.set $at (i32.add (local.get $at) (i32.const 16)))
      (br_if $next (i32.lt_u (local.tee $done (i32.add (local.get $done) (i32.const 16))) (local.get $bytes)))))

  ;; The set at $at keeps only the members of the second chunk.
  (func (export "intersect") (param $at i32) (param $bytes i32) (local $done i32)
    (loop $next
      (v128.store (local.get $at) (v128.and (v128.load (local.get $at)) (v128.load offset=40960 (local.get $done))))
      (local.set $at (i32.add (local.get $at) (i32.const 16)))
      (br_if $next (i32.lt_u (local.tee $done (i32.add (local.get $done) (i32.const 16))) (local.get $bytes)))))

  ;; The set at $at loses the members of the second chunk.
  (func (export "subtract") (param $at i32) (param $bytes i32) (local $done i32)
    (loop $next
      (v128.store (local.get $at) (v128.andnot (v128.load (local.get $at)) (v128.load offset=40960 (local.get $done))))
      (local.set $at (i32.add (local.get $at) (i32.const 16)))
      (br_if $next (i32.lt_u (local.tee $done (i32.add (local.get $done) (i32.const 16))) (local.get $bytes)))))

  ;; The number of members of the set from $at up to $end, which is cleared up to a multiple of 16 bytes.
  (func (export "count") (param $at i32) (param $end i32) (result i32) (local $sum i64)
    (loop $next
      (local.set $sum (i64.add (local.get $sum)
        (i64.add (i64.popcnt (i64.load (local.get $at))) (i64.popcnt (i64.load offset=8 (local.get $at))))))
      (br_if $next (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $end))))
    (i32.wrap_i64 (local.get $sum)))

  ;; For each member of the first chunk, raises the counter that its byte in the second names. The two rows of counters
  ;; take turns, so that equal bytes in a row need not wait for each other.
  (func (export "tally") (param $bytes i32) (local $at i32) (local $word i64) (local $row i32) (local $counter i32)
    (loop $nextWord
      (if (i64.ne (local.tee $word (i64.load offset=4096 (local.get $at))) (i64.const 0))
        (then
          (loop $nextMember
            (local.set $counter (i32.add (local.tee $row (i32.xor (local.get $row) (i32.const 1024)))
              (i32.shl
                (i32.load8_u offset=40960
                  (i32.add (i32.shl (local.get $at) (i32.const 3)) (i32.wrap_i64 (i64.ctz (local.get $word)))))
                (i32.const 2))))
            (i32.store offset=2048 (local.get $counter)
              (i32.add (i32.load offset=2048 (local.get $counter)) (i32.const 1)))
            (br_if $nextMember
              (i64.ne (local.tee $word (i64.and (local.get $word) (i64.sub (local.get $word) (i64.const 1))))
                (i64.const 0))))))
      (br_if $nextWord (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 8))) (local.get $bytes)))))

  ;; Writes in the second chunk how many members come before each word of the first, from $sum. Returns the last sum.
  (func (export "rank") (param $bytes i32) (param $sum i32) (result i32) (local $at i32)
    (loop $next
      (i32.store offset=40960 (local.get $at) (local.get $sum))
      (local.set $sum (i32.add (local.get $sum) (i32.popcnt (i32.load offset=4096 (local.get $at)))))
      (br_if $next (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 4))) (local.get $bytes))))
    (local.get $sum)))
