package org.isolume.core.measurement;

import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;
import org.jspecify.annotations.Nullable;

/**
 * A patch as the viewer sees it (L′): the display's light plus reflected room light. It is a type
 * of its own so that room light cannot be added to it again.
 *
 * @param seenLuminance in cd/m²
 * @param seenXyz with Y in cd/m²; null if the colour is not known
 * @param row its place in its file or run, from 1, for messages
 */
public record SeenReading(Rgb drive, double seenLuminance, @Nullable Xyz seenXyz, int row) {}
