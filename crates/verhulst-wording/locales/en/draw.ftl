### Putting a figure on a page or in a terminal.

draw-size-out-of-range = each side of a figure must be from 40 to 2000 mm
draw-size-out-of-range-help = write, for example, --size 85x60mm
    .python = write, for example, `size="85x60mm"`
    .page = choosing a size takes a terminal, as in --size 85x60mm
draw-too-many-pixels = the limits are 30 to 2400 dpi, and { $millions } million pixels
draw-too-many-pixels-help = use a lower --dpi or a smaller --size
    .python = use a lower `dpi=` or a smaller `size=`
    .page = use a lower --dpi or a smaller --size in a terminal

# The key to a scale of shades in a terminal. It follows the character for the lowest value, and
# $glyph is the character for the highest.
draw-shade-key = { $low } to { $glyph } { $high }: { $quantity }
