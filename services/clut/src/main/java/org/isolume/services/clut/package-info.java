/** The service that applies colour transforms to pixels. */
@NullMarked
package org.isolume.services.clut;

import org.jspecify.annotations.NullMarked;
