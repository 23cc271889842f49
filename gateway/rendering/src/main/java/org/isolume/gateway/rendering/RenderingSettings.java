package org.isolume.gateway.rendering;

import java.util.Optional;
import org.isolume.gateway.dicom.relay.DicomWeb;

/**
 * How the rendering module runs.
 *
 * @param pacs where stored instances are fetched from, if anywhere
 */
public record RenderingSettings(Optional<DicomWeb> pacs) {}
