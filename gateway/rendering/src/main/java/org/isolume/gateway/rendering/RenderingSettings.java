package org.isolume.gateway.rendering;

import org.isolume.gateway.dicom.DicomWeb;
import java.util.Optional;
/**
 * How the rendering module runs.
 *
 * @param pacs where stored instances are fetched from, if anywhere
 */
public record RenderingSettings(Optional<DicomWeb> pacs) {}
