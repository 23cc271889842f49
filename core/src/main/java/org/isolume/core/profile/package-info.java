/** Writes displays and calibrations as ICC profiles and .cube files. */
@NullMarked
package org.isolume.core.profile;

import org.jspecify.annotations.NullMarked;
