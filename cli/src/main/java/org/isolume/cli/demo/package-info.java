/** The emulated fleet of {@code isolume serve --demo}. */
@NullMarked
package org.isolume.cli.demo;

import org.jspecify.annotations.NullMarked;
