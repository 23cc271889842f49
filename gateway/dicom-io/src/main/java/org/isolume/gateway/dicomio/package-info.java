/** Reads, writes and exchanges DICOM data sets; the only package that knows the DICOM toolkit. */
@NullMarked
package org.isolume.gateway.dicomio;

import org.jspecify.annotations.NullMarked;
