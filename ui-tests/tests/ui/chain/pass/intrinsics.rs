#[cfg(target_arch = "x86_64")]
mod lanes {
    use std::arch::x86_64::*;

    sub_lib::chain! {
        #[target_feature(enable = "sse2")]
        pub fn quadruple(n: i32) -> i32 = _mm_set1_epi32, _mm_slli_epi32(2), _mm_cvtsi128_si32;
    }
}

#[cfg(target_arch = "aarch64")]
mod lanes {
    use std::arch::aarch64::*;

    sub_lib::chain! {
        #[target_feature(enable = "neon")]
        pub fn quadruple(n: i32) -> i32 = vdupq_n_s32, vshlq_n_s32(2), vgetq_lane_s32(0);
    }
}

fn main() {
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    assert_eq!(unsafe { lanes::quadruple(3) }, 12);
}
