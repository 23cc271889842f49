package org.isolume.services.clut;

import org.isolume.core.BadInputException;
import org.isolume.core.clut.CompiledTransform;
import org.isolume.core.clut.Conversion;
import org.isolume.core.clut.PixelLayout;
import org.isolume.core.pipeline.Pipeline;
import org.isolume.v1.ApplyRequest;
import org.isolume.v1.PixelFormat;

/** The pixel formats that a request asks for. */
record Formats(
    PixelLayout input, int outputChannels, int outputBits, boolean planar, boolean dither) {
  static Formats of(ApplyRequest request) {
    PixelFormat in = request.getInput();
    PixelFormat out =
        request.hasOutput() ? request.getOutput() : in.toBuilder().clearChannels().build();
    return new Formats(
        layout(in.getChannelsValue(), in.getBits(), in.getPlanar()),
        out.getChannelsValue(),
        out.getBits() == 0 ? in.getBits() : out.getBits(),
        out.getPlanar(),
        request.getDither());
  }

  static PixelFormat message(PixelLayout layout) {
    return PixelFormat.newBuilder()
        .setChannelsValue(layout.channels())
        .setBits(layout.bits())
        .setPlanar(layout.planar())
        .build();
  }

  boolean eightBitRgb() {
    return input.colors() == 3 && input.bits() == 8 && outputBits == 8 && !dither;
  }

  Conversion conversion(Pipeline pipeline) {
    PixelLayout output =
        outputChannels == 0
            ? new PixelLayout(
                CompiledTransform.outputColors(pipeline, input, outputBits),
                input.alpha(),
                outputBits,
                planar)
            : layout(outputChannels, outputBits, planar);
    return new Conversion(input, output, dither);
  }

  /** Each value of PixelChannels is its number of channels. */
  private static PixelLayout layout(int channels, int bits, boolean planar) {
    if (channels < 1 || channels > 4) {
      throw new BadInputException("The channels must be gray, gray with alpha, RGB or RGBA.");
    }
    return new PixelLayout(channels < 3 ? 1 : 3, channels % 2 == 0, bits, planar);
  }
}
