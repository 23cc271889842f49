/** Raw readings and the conditions that they were taken in. */
@NullMarked
package org.isolume.core.measurement;

import org.jspecify.annotations.NullMarked;
