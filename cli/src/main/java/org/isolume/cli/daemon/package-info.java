/** {@code isolume daemon}, and the commands that talk to a running one. */
@NullMarked
package org.isolume.cli.daemon;

import org.jspecify.annotations.NullMarked;
