/** Wires the services and the gateway into running servers. */
@NullMarked
package org.isolume.cli.serve;

import org.jspecify.annotations.NullMarked;
