package org.isolume.core.clut;

/** Turns a block's packed input samples into its packed output samples. */
interface Kernel {
  void run(Block block, int pixels);

  /** The memory that the kernel's tables hold. */
  long bytes();
}
