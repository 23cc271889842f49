/** The command for cameras. */
@NullMarked
package org.isolume.cli.camera;

import org.jspecify.annotations.NullMarked;
