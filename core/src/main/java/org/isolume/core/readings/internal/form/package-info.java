/** A form as data, and what can be done to one without guessing. */
@NullMarked
package org.isolume.core.readings.internal.form;

import org.jspecify.annotations.NullMarked;
