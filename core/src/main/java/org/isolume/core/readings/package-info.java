/** Readers for the files that people keep readings in. */
@NullMarked
package org.isolume.core.readings;

import org.jspecify.annotations.NullMarked;
