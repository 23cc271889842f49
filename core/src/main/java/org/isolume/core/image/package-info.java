/** PNG, TIFF and JPEG files. */
@NullMarked
package org.isolume.core.image;

import org.jspecify.annotations.NullMarked;
