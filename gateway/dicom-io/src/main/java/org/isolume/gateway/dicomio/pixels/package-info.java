/** Takes one frame out of a DICOM image's pixel data, whatever it is compressed with. */
@NullMarked
package org.isolume.gateway.dicomio.pixels;

import org.jspecify.annotations.NullMarked;
