package org.isolume.core.clut.internal.block;

/** How the samples of a block lie in its bytes. */
public record Packing(int channels, int sampleBytes, boolean planar) {
  /** The samples from one of a channel to its next. */
  public int sampleStep() {
    return planar ? 1 : channels;
  }

  public int planes() {
    return planar ? channels : 1;
  }

  public int pixelBytes() {
    return channels * sampleBytes;
  }

  /** How many samples of a block come before a channel's first. */
  public int first(int channel) {
    return planar ? channel * PixelBlock.PIXELS : channel;
  }
}
