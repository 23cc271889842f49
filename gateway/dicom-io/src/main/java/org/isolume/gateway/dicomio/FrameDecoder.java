package org.isolume.gateway.dicomio;

import org.isolume.core.render.Frame;

/** Decodes compressed frames for the {@link Transcoder}. */
public interface FrameDecoder {
  boolean canDecode(DicomFile image);

  int frames(DataSet image);

  Frame firstFrame(DicomFile image);
}
