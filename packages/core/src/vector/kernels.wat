;; The hot loops of vector search. kernels.ts says what each does, and plain-kernels.ts is the same in TypeScript.
(module
  (memory (export "memory") 1)

  (func $sum (param $pair v128) (result f64)
    (f64.add (f64x2.extract_lane 0 (local.get $pair)) (f64x2.extract_lane 1 (local.get $pair))))

  (func (export "products") (param $query i32) (param $row i32) (param $count i32) (param $dimensions i32) (param $out i32)
    (local $at i32) (local $left i32) (local $low v128) (local $high v128)
    (local $dotLow v128) (local $dotHigh v128) (local $squareLow v128) (local $squareHigh v128)
    (loop $rows
      (if (i32.eqz (local.get $count)) (then (return)))
      (local.set $dotLow (local.tee $dotHigh (local.tee $squareLow (local.tee $squareHigh (v128.const i64x2 0 0)))))
      (local.set $at (local.get $query))
      (local.set $left (local.get $dimensions))
      ;; Four numbers at a time, widened to 64 bits.
      (loop $fours
        (if (i32.ge_u (local.get $left) (i32.const 4))
          (then
            (local.set $low (f64x2.promote_low_f32x4 (v128.load64_zero (local.get $row))))
            (local.set $high (f64x2.promote_low_f32x4 (v128.load64_zero offset=8 (local.get $row))))
            (local.set $dotLow (f64x2.add (local.get $dotLow) (f64x2.mul (local.get $low) (v128.load (local.get $at)))))
            (local.set $dotHigh
              (f64x2.add (local.get $dotHigh) (f64x2.mul (local.get $high) (v128.load offset=16 (local.get $at)))))
            (local.set $squareLow (f64x2.add (local.get $squareLow) (f64x2.mul (local.get $low) (local.get $low))))
            (local.set $squareHigh (f64x2.add (local.get $squareHigh) (f64x2.mul (local.get $high) (local.get $high))))
            (local.set $row (i32.add (local.get $row) (i32.const 16)))
            (local.set $at (i32.add (local.get $at) (i32.const 32)))
            (local.set $left (i32.sub (local.get $left) (i32.const 4)))
            (br $fours))))
      (loop $rest
        (if (local.get $left)
          (then
            (local.set $low (f64x2.promote_low_f32x4 (v128.load32_zero (local.get $row))))
            (local.set $dotLow (f64x2.add (local.get $dotLow) (f64x2.mul (local.get $low) (v128.load64_zero (local.get $at)))))
            (local.set $squareLow (f64x2.add (local.get $squareLow) (f64x2.mul (local.get $low) (local.get $low))))
            (local.set $row (i32.add (local.get $row) (i32.const 4)))
            (local.set $at (i32.add (local.get $at) (i32.const 8)))
            (local.set $left (i32.sub (local.get $left) (i32.const 1)))
            (br $rest))))
      (f64.store (local.get $out) (call $sum (f64x2.add (local.get $dotLow) (local.get $dotHigh))))
      (f64.store offset=8 (local.get $out) (call $sum (f64x2.add (local.get $squareLow) (local.get $squareHigh))))
      (local.set $out (i32.add (local.get $out) (i32.const 16)))
      (local.set $count (i32.sub (local.get $count) (i32.const 1)))
      (br $rows)))

  (func (export "affinities") (param $point i32) (param $block i32) (param $blocks i32) (param $width i32) (param $out i32)
    (local $at i32) (local $end i32) (local $number v128) (local $sum0 v128) (local $sum1 v128) (local $sum2 v128) (local $sum3 v128)
    (local.set $end (i32.add (local.get $point) (i32.shl (local.get $width) (i32.const 2))))
    (loop $eachBlock
      (local.set $sum0 (v128.load offset=0 (local.get $block)))
      (local.set $sum1 (v128.load offset=16 (local.get $block)))
      (local.set $sum2 (v128.load offset=32 (local.get $block)))
      (local.set $sum3 (v128.load offset=48 (local.get $block)))
      (local.set $at (local.get $point))
      (loop $eachNumber
        (local.set $number (v128.load32_splat (local.get $at)))
        (local.set $sum0 (f32x4.add (local.get $sum0) (f32x4.mul (local.get $number) (v128.load offset=64 (local.get $block)))))
        (local.set $sum1 (f32x4.add (local.get $sum1) (f32x4.mul (local.get $number) (v128.load offset=80 (local.get $block)))))
        (local.set $sum2 (f32x4.add (local.get $sum2) (f32x4.mul (local.get $number) (v128.load offset=96 (local.get $block)))))
        (local.set $sum3 (f32x4.add (local.get $sum3) (f32x4.mul (local.get $number) (v128.load offset=112 (local.get $block)))))
        (local.set $block (i32.add (local.get $block) (i32.const 64)))
        (br_if $eachNumber (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 4))) (local.get $end))))
      (v128.store offset=0 (local.get $out) (local.get $sum0))
      (v128.store offset=16 (local.get $out) (local.get $sum1))
      (v128.store offset=32 (local.get $out) (local.get $sum2))
      (v128.store offset=48 (local.get $out) (local.get $sum3))
      (local.set $block (i32.add (local.get $block) (i32.const 64)))
      (local.set $out (i32.add (local.get $out) (i32.const 64)))
      (br_if $eachBlock (local.tee $blocks (i32.sub (local.get $blocks) (i32.const 1))))))

  (func (export "fineProduct") (param $point i32) (param $code i32) (param $width i32) (result f64)
    (local $at i32) (local $end i32) (local $sums v128)
    (local.set $end (i32.add (local.tee $at (local.get $code)) (local.get $width)))
    (loop $fours
      (local.set $sums
        (f32x4.add
          (local.get $sums)
          (f32x4.mul
            (v128.load (local.get $point))
            (f32x4.convert_i32x4_s
              (i32x4.extend_low_i16x8_s (i16x8.extend_low_i8x16_s (v128.load32_zero offset=8 (local.get $at))))))))
      (local.set $point (i32.add (local.get $point) (i32.const 16)))
      (br_if $fours (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 4))) (local.get $end))))
    (f64.mul
      (f64.promote_f32 (f32.load (local.get $code)))
      (call $sum
        (f64x2.add
          (f64x2.promote_low_f32x4 (local.get $sums))
          (f64x2.promote_low_f32x4 (i8x16.shuffle 8 9 10 11 12 13 14 15 0 1 2 3 4 5 6 7 (local.get $sums) (local.get $sums)))))))

  ;; The first 64 bytes of memory hold the bounds of the block at hand.
  (func (export "scan")
    (param $tables i32) (param $block i32) (param $blocks i32) (param $width i32)
    (param $step f32) (param $offset f32) (param $threshold f32) (param $out i32) (result i32)
    (local $at i32) (local $end i32) (local $found i32) (local $passed i32) (local $lane i32)
    (local $codes v128) (local $bytes v128) (local $even v128) (local $odd v128) (local $low v128) (local $high v128)
    (local $bounds v128) (local $nibbles v128) (local $steps v128) (local $offsets v128) (local $thresholds v128)
    (local.set $end (i32.add (local.get $tables) (i32.shl (local.get $width) (i32.const 3))))
    (local.set $nibbles (i8x16.splat (i32.const 15)))
    (local.set $steps (f32x4.splat (local.get $step)))
    (local.set $offsets (f32x4.splat (local.get $offset)))
    (local.set $thresholds (f32x4.splat (local.get $threshold)))
    (loop $eachBlock
      (local.set $even (local.tee $odd (v128.const i64x2 0 0)))
      (local.set $at (local.get $tables))
      ;; A swizzle looks up a nibble of each of 16 vectors. No entry is above 127, so two fit a byte.
      (loop $eachByte
        (local.set $codes (v128.load (local.get $block)))
        (local.set $bytes
          (i8x16.add
            (i8x16.swizzle (v128.load (local.get $at)) (v128.and (local.get $codes) (local.get $nibbles)))
            (i8x16.swizzle
              (v128.load offset=16 (local.get $at))
              (v128.and (i16x8.shr_u (local.get $codes) (i32.const 4)) (local.get $nibbles)))))
        (local.set $even (i16x8.add (local.get $even) (local.get $bytes)))
        (local.set $odd (i16x8.add (local.get $odd) (i16x8.shr_u (local.get $bytes) (i32.const 8))))
        (local.set $block (i32.add (local.get $block) (i32.const 16)))
        (br_if $eachByte (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 32))) (local.get $end))))
      ;; Each lane of $even has summed two vectors' bytes, so the odd vector's share is taken out again.
      (local.set $even (i16x8.sub (local.get $even) (i16x8.shl (local.get $odd) (i32.const 8))))
      (local.set $low (i8x16.shuffle 0 1 16 17 2 3 18 19 4 5 20 21 6 7 22 23 (local.get $even) (local.get $odd)))
      (local.set $high (i8x16.shuffle 8 9 24 25 10 11 26 27 12 13 28 29 14 15 30 31 (local.get $even) (local.get $odd)))
      (local.set $bounds (f32x4.convert_i32x4_s (i32x4.extend_low_i16x8_u (local.get $low))))
      (local.set $bounds (f32x4.add (f32x4.mul (local.get $bounds) (local.get $steps)) (local.get $offsets)))
      (local.set $bounds (f32x4.mul (local.get $bounds) (v128.load offset=0 (local.get $block))))
      (v128.store (i32.const 0) (local.tee $bounds (f32x4.add (local.get $bounds) (v128.load offset=64 (local.get $block)))))
      (local.set $passed (i32x4.bitmask (f32x4.gt (local.get $bounds) (local.get $thresholds))))
      (local.set $bounds (f32x4.convert_i32x4_s (i32x4.extend_high_i16x8_u (local.get $low))))
      (local.set $bounds (f32x4.add (f32x4.mul (local.get $bounds) (local.get $steps)) (local.get $offsets)))
      (local.set $bounds (f32x4.mul (local.get $bounds) (v128.load offset=16 (local.get $block))))
      (v128.store (i32.const 16) (local.tee $bounds (f32x4.add (local.get $bounds) (v128.load offset=80 (local.get $block)))))
      (local.set $passed
        (i32.or (local.get $passed) (i32.shl (i32x4.bitmask (f32x4.gt (local.get $bounds) (local.get $thresholds))) (i32.const 4))))
      (local.set $bounds (f32x4.convert_i32x4_s (i32x4.extend_low_i16x8_u (local.get $high))))
      (local.set $bounds (f32x4.add (f32x4.mul (local.get $bounds) (local.get $steps)) (local.get $offsets)))
      (local.set $bounds (f32x4.mul (local.get $bounds) (v128.load offset=32 (local.get $block))))
      (v128.store (i32.const 32) (local.tee $bounds (f32x4.add (local.get $bounds) (v128.load offset=96 (local.get $block)))))
      (local.set $passed
        (i32.or (local.get $passed) (i32.shl (i32x4.bitmask (f32x4.gt (local.get $bounds) (local.get $thresholds))) (i32.const 8))))
      (local.set $bounds (f32x4.convert_i32x4_s (i32x4.extend_high_i16x8_u (local.get $high))))
      (local.set $bounds (f32x4.add (f32x4.mul (local.get $bounds) (local.get $steps)) (local.get $offsets)))
      (local.set $bounds (f32x4.mul (local.get $bounds) (v128.load offset=48 (local.get $block))))
      (v128.store (i32.const 48) (local.tee $bounds (f32x4.add (local.get $bounds) (v128.load offset=112 (local.get $block)))))
      (local.set $passed
        (i32.or (local.get $passed) (i32.shl (i32x4.bitmask (f32x4.gt (local.get $bounds) (local.get $thresholds))) (i32.const 12))))
      (loop $eachPassed
        (if (local.get $passed)
          (then
            (local.set $lane (i32.shl (i32.ctz (local.get $passed)) (i32.const 2)))
            (i32.store (local.get $out) (i32.load offset=128 (i32.add (local.get $block) (local.get $lane))))
            (f32.store offset=4 (local.get $out) (f32.load (local.get $lane)))
            (f32.store offset=8 (local.get $out) (f32.load (i32.add (local.get $block) (local.get $lane))))
            (local.set $out (i32.add (local.get $out) (i32.const 12)))
            (local.set $found (i32.add (local.get $found) (i32.const 1)))
            (local.set $passed (i32.and (local.get $passed) (i32.sub (local.get $passed) (i32.const 1))))
            (br $eachPassed))))
      (local.set $block (i32.add (local.get $block) (i32.const 192)))
      (br_if $eachBlock (local.tee $blocks (i32.sub (local.get $blocks) (i32.const 1)))))
    (local.get $found)))
