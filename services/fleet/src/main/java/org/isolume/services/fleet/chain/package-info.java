/** The append-only, hash-chained history, and its check. */
@NullMarked
package org.isolume.services.fleet.chain;

import org.jspecify.annotations.NullMarked;
