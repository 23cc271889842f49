package org.isolume.gateway.dicomio.pixels;

import org.isolume.core.render.Frame;
import org.isolume.gateway.dicomio.DataSet;
import org.isolume.gateway.dicomio.DicomFile;
import org.isolume.gateway.dicomio.FrameDecoder;

/** Decodes frames with whichever of the installed codecs their transfer syntax needs. */
public final class InstalledCodecs implements FrameDecoder {
  @Override
  public boolean canDecode(DicomFile image) {
    return PixelData.canDecode(image);
  }

  @Override
  public int frames(DataSet image) {
    return PixelData.frames(image);
  }

  @Override
  public Frame firstFrame(DicomFile image) {
    return new PixelData(image).frame(0);
  }
}
