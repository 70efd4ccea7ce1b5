// assembly/modules/fusion, which the build writes beside this file.
export declare const simd: string;
export declare const scalar: string;
