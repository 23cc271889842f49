/** What a display is calibrated to: GSDF, CSDF or sRGB. */
@NullMarked
package org.isolume.core.targets;

import org.jspecify.annotations.NullMarked;
