// Kernels overwrite their stack buffers and results whole, so zeroing them first is wasted time.
[module: System.Runtime.CompilerServices.SkipLocalsInit]
