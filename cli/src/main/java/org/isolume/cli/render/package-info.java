/** The commands that make pictures: render and pattern. */
@NullMarked
package org.isolume.cli.render;

import org.jspecify.annotations.NullMarked;
