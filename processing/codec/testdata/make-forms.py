#!/usr/bin/python3
"""Draws one tiny page and saves it in many forms, with encoders that are not ours.

Run it from this folder. It needs Pillow, ImageMagick and the libtiff, OpenJPEG
and qpdf tools. forms/NAME/* must read as NAME.png: exactly, or within the mean
error after "~" in the name, and at the resolution after "@". refused/WORD_* must
be refused with WORD in the message.
"""
import shutil
import struct
import subprocess
from pathlib import Path

from PIL import Image, ImageDraw, ImageFilter

W, H = 37, 35
for folder in "forms", "refused", "work":
    shutil.rmtree(folder, ignore_errors=True)
for folder in "forms/grey", "forms/colour", "forms/bitonal", "forms/clear", "forms/even", "refused", "work":
    Path(folder).mkdir(parents=True)

colour = Image.new("RGB", (W, H), (230, 215, 180))
pen = ImageDraw.Draw(colour)
pen.line([(6, 30), (6, 4), (26, 4)], (20, 20, 70), 4)
pen.line([(6, 15), (18, 17)], (150, 30, 30), 3)
pen.ellipse([24, 22, 33, 30], (90, 120, 60))
colour = colour.filter(ImageFilter.BoxBlur(0.7)).quantize(16).convert("RGB")
grey = colour.convert("L")
bitonal = grey.point(lambda level: 255 * (level > 140)).convert("1")
alpha = Image.new("L", (W, H), 255)
alpha.paste(0, (0, 0, W, 6))
alpha.paste(102, (0, 6, 12, H))
faded = colour.copy()
faded.putalpha(alpha)
clear = Image.composite(colour, Image.new("RGB", (W, H), "white"), alpha)
for name, picture in {"colour": colour, "grey": grey, "bitonal": bitonal, "clear": clear}.items():
    picture.save(f"{name}.png")
faded.save("work/faded.png")


def run(command: str) -> None:
    subprocess.run(command, shell=True, check=True, stdout=subprocess.DEVNULL)


def convert(reference: str, forms: dict[str, str], source: str | None = None) -> None:
    """Each form is a name, after any ImageMagick coder and a colon, with its options."""
    for name, options in forms.items():
        coder, colon, name = name.rpartition(":")
        run(f"convert {source or reference + '.png'} -strip {options} {coder}{colon}forms/{reference}/{name}")


convert(
    "grey",
    {
        "12-bit.tif": "-depth 12",
        "10-bit~1.tif": "-depth 10",
        "metric@300x150.tif": "-units PixelsPerCentimeter -density 118.11x59.055",
        "16-bit-tiles.tif": "-depth 16 -define tiff:tile-geometry=16x16 -define tiff:endian=msb -compress zip",
        "white-is-zero.tif": "-negate -define quantum:polarity=min-is-white",
        "12-in-16.png": "-depth 16 -evaluate divide 16.00366 -define png:bit-depth=16",
        "10-in-16~1.pgm": "-depth 16 -evaluate divide 64.0616",
        "16-bit.png": "-define png:bit-depth=16 -define png:color-type=0",
        "interlaced@300x600.png": "-interlace PNG -units PixelsPerInch -density 300x600 -define png:include-chunk=pHYs",
        "text.pgm": "-compress none",
        "BMP3:run-length~1@200x400.bmp": "-type Palette -compress RLE -units PixelsPerInch -density 200x400",
        "jfif~3@300x200.jpg": "-units PixelsPerInch -density 300x200",
        "12-bit.jp2": "-depth 12",
        "bare.j2k": "",
    },
)
for bits in 2, 4:
    step = 255 // (2**bits - 1)
    grey.point(lambda level: level // step * step).save(f"{bits}-bit.png")
    Path(f"forms/{bits}-bit").mkdir()
    convert(
        f"{bits}-bit",
        {
            "grey.tif": f"-depth {bits}",
            "palette.tif": f"-type Palette -depth {bits}",
            "grey.png": f"-depth {bits} -define png:color-type=0",
        },
    )
convert(
    "colour",
    {
        "palette.tif": "-type Palette",
        "lab~4.tif": "-colorspace Lab -depth 8",
        "lab-16~2.tif": "-colorspace Lab -depth 16",
        "cmyk-16~1.tif": "-colorspace CMYK -depth 16",
        "planes-16.tif": "-type TrueColor -depth 16 -interlace plane",
        "ycbcr~2.tif": "-colorspace YCbCr -depth 8",
        "TIFF64:big.tif": "-type TrueColor -compress lzw",
        "PNG48:interlaced-16.png": "-interlace PNG",
        "4-bit-palette.png": "-interlace PNG",
        "cmyk~6.jpg": "-colorspace CMYK -quality 95",
        "progressive~4.jpg": "-interlace plane -quality 95",
        "lossy~7.webp": "-quality 95",
        "BMP2:os2.bmp": "-type TrueColor",
        "565~6.bmp": "-type TrueColor -define bmp:subtype=RGB565",
        "cmyk~1.pam": "-colorspace CMYK",
        "plain.ppm": "",
    },
)
convert(
    "bitonal",
    {
        "group4.tif": "-compress group4",
        "group3.tif": "-compress fax",
        "plain.pbm": "",
        "text.pbm": "-compress none",
        "interlaced.png": "-interlace PNG",
        "1-bit.bmp": "-monochrome",
        "1-bit.pam": "-depth 1",
    },
)
convert(
    "clear",
    {
        "straight~1.tif": "-define tiff:alpha=unassociated",
        "associated~1.tif": "-define tiff:alpha=associated",
        "planes~1.tif": "-interlace plane",
        "PNG32:rgba~1.png": "",
        "PNG64:rgba-16~1.png": "",
        "palette~1.png": "",
        "lossless~1.webp": "-define webp:lossless=true",
        "lossy~7.webp": "-quality 95",
        "rgba~1.bmp": "",
        "rgba~1.pam": "",
        "rgba~1.jp2": "",
    },
    "work/faded.png",
)

colour.save("work/colour.tif", dpi=(300, 300))
grey.save("work/grey.tif", dpi=(300, 300))
bitonal.save("work/bitonal.tif", dpi=(300, 300))
for reference, forms in {
    "colour": {
        "packbits": "-c packbits",
        "planar-tiles": "-p separate -t -w 16 -l 16 -c zip",
        "zstd": "-c zstd",
        "lzma": "-c lzma",
        "jpeg~9": "-c jpeg:95 -r 16",
        "jpeg-tiles~9": "-c jpeg:95 -t -w 16 -l 16",
        "jpeg-rgb~3": "-c jpeg:r:95 -r 8",
    },
    "grey": {"strips": "-r 3 -c lzw:2", "big-motorola": "-8 -B", "jpeg~3": "-c jpeg:95 -r 8"},
    "bitonal": {"g3-2d": "-c g3:2d:fill -f lsb2msb", "g4-tiles": "-c g4 -t -w 16 -l 16"},
}.items():
    for name, options in forms.items():
        run(f"tiffcp {options} work/{reference}.tif forms/{reference}/{name}@300x300.tif")

# Each orientation, stored so that it reads upright at 300 × 200 dpi.
T = Image.Transpose
for tag, turn in enumerate(
    [None, T.FLIP_LEFT_RIGHT, T.ROTATE_180, T.FLIP_TOP_BOTTOM, T.TRANSPOSE, T.ROTATE_90, T.TRANSVERSE, T.ROTATE_270], 1
):
    stored, dpi = grey if turn is None else grey.transpose(turn), (300, 200) if tag < 5 else (200, 300)
    exif = Image.Exif()
    exif.update({274: tag, 282: dpi[0], 283: dpi[1], 296: 2})
    stem = f"forms/grey/orientation-{tag}"
    stored.save(f"{stem}@300x200.tif", dpi=dpi, tiffinfo={274: tag}, compression="tiff_adobe_deflate")
    stored.save(f"{stem}@300x200.png", exif=exif)
    stored.save(f"{stem}@300x200.webp", exif=exif, lossless=True)
    stored.save(f"{stem}~3@300x200.jpg", exif=exif, quality=95, optimize=True)


def tiff(path: str, tags: dict[int, int], data: bytes) -> None:
    """Writes one strip under tags of one number each."""
    tags = {256: W, 257: H, 258: 8, 273: 8, 278: H, 279: len(data), **tags}
    entries = b"".join(struct.pack("<HHII", tag, 4, 1, value) for tag, value in sorted(tags.items()))
    Path(path).write_bytes(
        b"II*\0" + struct.pack("<I", 8 + len(data)) + data + struct.pack("<H", len(tags)) + entries + bytes(4)
    )


colour.save("work/colour.jpg", quality=95)
jpeg = Path("work/colour.jpg").read_bytes()
tiff("forms/colour/old-jpeg~9.tif", {259: 6, 262: 6, 277: 3, 512: 1, 513: 8, 514: len(jpeg)}, jpeg)
tiff("forms/grey/absurd-resolution.tif", {262: 1, 282: 1, 283: 1}, grey.tobytes())
tiff("refused/megapixels_header.tif", {256: 30000, 257: 20000, 262: 1}, bytes(8))
tiff("refused/compression_unknown.tif", {259: 34712, 262: 1}, bytes(8))
tiff("refused/damaged_group4.tif", {258: 1, 259: 4, 262: 0}, b"\xff\x00\x10\x01")
tiff("refused/raw_camera.tif", {262: 1, 50706: 1}, grey.tobytes())
Path("refused/damaged_hole.jpg").write_bytes(jpeg[:-300] + jpeg[-2:])
run("tiffcp work/grey.tif work/thumbnail.tif && tiffset -s 254 1 work/thumbnail.tif")
run("tiffcp work/thumbnail.tif work/colour.tif work/thumbnail.tif forms/colour/thumbnails@300x300.tif")

colour.save("work/colour.ppm")
run("opj_compress -i work/colour.ppm -n 3 -t 16,16 -d 5,7 -T 2,3 -TP R -o forms/colour/offset-tiles.jp2")
run("opj_compress -i work/colour.ppm -n 3 -I -SOP -EPH -M 63 -o forms/colour/resilient~2.j2k")
even = colour.crop((0, 0, W + 1, H + 1))  # the encoder halves only even sizes
even.paste(colour.crop((W - 1, 0, W, H)), (W, 0))
even.paste(even.crop((0, H - 1, W + 1, H)), (0, H))
luma, cb, cr = even.convert("YCbCr").split()
Path("work/ycc.raw").write_bytes(luma.tobytes() + cb.reduce(2).tobytes() + cr.reduce(2).tobytes())
run(f"opj_compress -i work/ycc.raw -n 3 -mct 0 -F {W + 1},{H + 1},3,8,u@1x1:2x2:2x2 -o forms/even/subsampled~6.j2k")
even.save("even.png")
colour.convert("YCbCr").save("forms/colour/sycc~2.jp2")
Path("work/signed.raw").write_bytes(bytes(level ^ 128 for level in grey.tobytes()))
run(f"opj_compress -i work/signed.raw -n 3 -F {W},{H},1,8,s -o forms/grey/signed.jp2")
grey.save("work/grey.jp2")
jp2 = Path("work/grey.jp2").read_bytes()
at, box = jp2.index(b"jp2h") - 4, struct.pack(">I4sI4s4H2b", 26, b"res ", 18, b"resc", 200, 254, 400, 254, 4, 4)
end = at + struct.unpack_from(">I", jp2, at)[0]
Path("forms/grey/capture@400x200.jp2").write_bytes(
    jp2[:at] + struct.pack(">I", end - at + len(box)) + jp2[at + 4:end] + box + jp2[end:]
)

run("tiff2pdf -z -o forms/colour/flate@300x300.pdf work/colour.tif")
run("tiffcp -c g4 -r 64 work/bitonal.tif work/g4.tif && tiff2pdf -o forms/bitonal/group4@300x300.pdf work/g4.tif")
run("tiffcp -t -w 16 -l 16 work/grey.tif work/tiles.tif && tiff2pdf -z -o forms/grey/tiles@300x300.pdf work/tiles.tif")
colour.save("forms/colour/dct~12@300x300.pdf", resolution=300)
colour.convert("CMYK").save("forms/colour/cmyk~12@300x300.pdf", resolution=300)
colour.quantize(16).save("forms/colour/indexed@300x300.pdf", resolution=300)
run("qpdf --object-streams=generate --linearize forms/colour/flate@300x300.pdf forms/colour/object-streams@300x300.pdf")
run("qpdf --encrypt '' owner 256 -- forms/bitonal/group4@300x300.pdf forms/bitonal/owner@300x300.pdf")
run("qpdf --encrypt user owner 256 -- forms/bitonal/group4@300x300.pdf refused/password_aes.pdf")
FLOAT = "-define quantum:format=floating-point -compress zip"
convert("grey", {"float.tif": f"{FLOAT} -depth 32", "half.tif": f"{FLOAT} -depth 16", "32-bit.tif": "-depth 32"})
convert("colour", {"double-planes.tif": f"{FLOAT} -type TrueColor -depth 64 -interlace plane"})
convert("clear", {"float-tiles~1.tif": f"{FLOAT} -depth 32 -define tiff:tile-geometry=16x16"}, "work/faded.png")
run("convert grey.png -define quantum:format=signed -depth 8 -compress zip refused/signed_samples.tif")
grey.save("refused/GIF_picture.png", "GIF")
grey.save("refused/animated_frames.png", save_all=True, append_images=[bitonal.convert("L")])
grey.save("refused/animated_frames.webp", save_all=True, append_images=[bitonal.convert("L")])
shutil.rmtree("work")
