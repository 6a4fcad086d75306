/* Defines away the GNU extensions that gcc's and glibc's headers use. The result is for parsing only. */
#define __attribute__(x)
#define __attribute(x)
#define __extension__
#define __asm__(...)
#define __asm(...)
#define __restrict restrict
#define __restrict__ restrict
#define __inline inline
#define __inline__ inline
#define __signed__ signed
#define __volatile__ volatile
#define __alignof__ _Alignof
#define __int128 long long
#define _Float32 float
#define _Float32x double
#define _Float64 double
#define _Float64x long double
#define _Float128 long double
#define __builtin_va_list char *
#define __builtin_va_arg(list, type) (*(type *)(list))
#define __builtin_offsetof(type, member) sizeof(((type *)0)->member)
