/** The profile service: readings in, a calibration out. */
@NullMarked
package org.isolume.services.profile;

import org.jspecify.annotations.NullMarked;
