/** Tests that a person does by eye. */
@NullMarked
package org.isolume.core.visual;

import org.jspecify.annotations.NullMarked;
