/** Test patterns on the screen, and the tests that a person does with them. */
@NullMarked
package org.isolume.daemon.visual;

import org.jspecify.annotations.NullMarked;
