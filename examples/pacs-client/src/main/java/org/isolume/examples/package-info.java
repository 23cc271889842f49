/** Programs that use Isolume from outside. */
@NullMarked
package org.isolume.examples;

import org.jspecify.annotations.NullMarked;
