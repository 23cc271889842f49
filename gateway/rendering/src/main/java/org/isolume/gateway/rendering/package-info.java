/** Renders DICOM images for a display, and draws test patterns, over gRPC and DICOMweb. */
@NullMarked
package org.isolume.gateway.rendering;

import org.jspecify.annotations.NullMarked;
