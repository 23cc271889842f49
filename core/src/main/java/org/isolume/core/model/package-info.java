/** A display's behaviour in colour, fitted to its readings. */
@NullMarked
package org.isolume.core.model;

import org.jspecify.annotations.NullMarked;
