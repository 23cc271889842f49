/** The commands that evaluate readings against a policy. */
@NullMarked
package org.isolume.cli.check;

import org.jspecify.annotations.NullMarked;
