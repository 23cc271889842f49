/** The Grayscale Standard Display Function of DICOM PS3.14. */
@NullMarked
package org.isolume.core.gsdf;

import org.jspecify.annotations.NullMarked;
