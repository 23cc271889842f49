/** A camera's colour error and its correction, from a photograph of a chart. */
@NullMarked
package org.isolume.core.camera;

import org.jspecify.annotations.NullMarked;
