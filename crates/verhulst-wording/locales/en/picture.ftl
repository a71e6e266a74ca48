### Turning a drawn figure into a PNG or a PDF.

picture-font-missing = No font on this computer has { $characters }, so the figure shows boxes there. Install one that has: for Japanese, Chinese or Korean, Noto Sans CJK (Debian and Ubuntu: fonts-noto-cjk).
picture-too-large = the picture is too large
picture-pdf-failed = the figure could not be set as a PDF
