"""Small files of our own in each maker's layout. All hold the same spectrum, or the same trace."""

import math

POINTS = [(1000.0, 2.5, 0.125), (10.0, 2.75, -0.25), (0.1, 3.5, -0.5)]
SHOT = [(-0.001, 0.015), (0.0, 0.5), (0.001, 0.375)]


def spectrum(row: str) -> str:
    polar = [(math.hypot(re, im), math.degrees(math.atan2(im, re))) for _, re, im in POINTS]
    return "".join(
        row.format(n=n, f=f, re=re, im=im, minus=-im, z=z, deg=deg, lag=-deg, rad=math.radians(deg)) + "\n"
        for n, ((f, re, im), (z, deg)) in enumerate(zip(POINTS, polar, strict=True))
    )


def shot(row: str, before: tuple[str, ...] = ("", "", "")) -> str:
    return "".join(
        row.format(n=n, later=n + 40, s=s, ms=1e3 * s, v=v, mv=1e3 * v, before=before[n]) + "\n"
        for n, (s, v) in enumerate(SHOT)
    )


GAMRY = (
    "EXPLAIN\nTAG\tEISPOT\nOCVCURVE\tTABLE\t700\n\tPt\tT\tVf\n\t#\ts\tV\n"
    + "\t0\t1.5\t0.25\n" * 700
    + "ZCURVE\tTABLE\n\tPt\tTime\tFreq\tZreal\tZimag\tZmod\tZphz\n\t#\ts\tHz\tohm\tohm\tohm\t°\n"
    + spectrum("\t{n}\t1\t{f}\t{re}\t{im}\t{z}\t{deg}")
    + "EXPERIMENTABORTED\tTOGGLE\tT\nFRACURVE\tTABLE\n\tPt\tT\tV\n\t0\t1\t2\t3\t4\n"
)
BIOLOGIC = (
    "EC-Lab ASCII FILE\nNb header lines : 4\n\nfreq/Hz\tRe(Z)/Ohm\t-Im(Z)/Ohm\t|Z|/Ohm\tcycle number\t\n"
)
ZVIEW = "Freq(Hz)    Ampl    Time(Sec)   Z'(a)    Z''(b)    Err"
SPECTRA = {
    "Gamry": GAMRY,
    "Gamry with decimal commas": GAMRY.replace(".", ","),
    "BioLogic": BIOLOGIC + spectrum("{f}\t{re}\t{minus}\t{z}\t1"),
    "ZPlot": "ZPLOT2 ASCII\n  Data Points: 99\n  "
    + "\t".join(ZVIEW.split())
    + "\nEnd Comments\n"
    + spectrum("{f}\t0.01\t{n}\t{re}\t{im}\t0"),
    "Autolab": f'"Z60W Data File: Version 1.1"\n""\n0,2,0,1,0.1,1000\n3\n"  {ZVIEW}"\n'.replace("q(", "q (")
    + spectrum("{f},0,0,{re},{im},0"),
    "Autolab NOVA": "Index;Frequency (Hz);Z (Ω);-Phase (°)\n"
    + spectrum("{n};{f};{z};{lag}").replace(".", ","),
    "CH Instruments": "A.C. Impedance\nHigh Frequency (Hz) = 1e+3\n\nFreq/Hz, Z'/ohm, Z\"/ohm, Z/ohm\n\n"
    + spectrum("{f}, {re}, {im}, {z}"),
    "Parstat": "Potential (V)\tFrequency (Hz)\tZre (ohms)\tZim (ohms)\t\n0.5\t0\t0\t0\t\n0.5\t0\tNaN\t\t\n"
    + spectrum("0.5\t{f}\t{re}\t{im}\t"),
    "VersaStudio": "<Application>\nName=VersaStudio\n</Application>\n<Segment1>\n"
    "Definition=Segment #, Point #, Frequency(Hz), E Real, Z Real, Z Imag, Z2 Real, 0\n"
    + spectrum("0,{n},{f},0.01,{re},{im},0")
    + "</Segment1>\n<Graph>\n1,2,3,4,5,6\n",
    "PowerSuite": ("Frequency\t Zre\t Zimg\n" + spectrum("{f}\t {re}\t {im}")).replace("\n", "\r\r\n"),
    "Zahner": "File.......:  a\nLines:   77\n\nNumber   Frequency/Hz   impedance/Ohm   Phase/deg   Time/s\n"
    + spectrum("   {n}    {f}    {z}    {deg}    0.0"),
    "ZView, with a heading of two words": "Freq(Hz),DC Bias,Z'(a),Z''(b),GD\n"
    + spectrum("{f},0,{re},{im},0"),
    "no header": spectrum("{f},{re},{im}"),
    "no units": "f,Re(Z),-Im(Z)\n" + spectrum("{f},{re},{minus}"),
    "radians": "Phase (rad);|Z| (Ω);f (Hz)\n" + spectrum("{rad};{z};{f}"),
}


def lvm(columns: str, names: str, rows: str, x0: str = "-0,001") -> str:
    return (
        f"LabVIEW Measurement\t\nDecimal_Separator\t,\nX_Columns\t{columns}\n***End_of_Header***\t\n\t\n"
        + segment(names, rows, x0)
    )


def segment(names: str, rows: str, x0: str, at: str = "10:00:00,25") -> str:
    return (
        f"Channels\t2\nSamples\t77\t77\nDate\t2026/03/04\nTime\t{at}\nY_Unit_Label\tVolts\tVolts\n"
        f"X_Dimension\tTime\tTime\nX0\t{x0}\nDelta_X\t1,0E-3\t1,0E-3\n***End_of_Header***\n{names}\tComment\n"
    ) + rows.replace(".", ",")


BESIDE = ("Record Length,3", "Vertical Units,V", "Horizontal Units,s")
KEYSIGHT = "x-axis,1,2\nsecond,Volt,Volt\n-2.0E-03,,\n" + shot("{s:+E},{v:+E},+5.0E+00") + "+2.0E-03,,\n"
TRACES = {
    "Keysight": KEYSIGHT,
    "Tektronix MSO": "Model,MSO44\n\nWaveform Type,ANALOG\nHorizontal Units,s\nSample Interval,1e-3\n"
    "Vertical Units,V,A\n,,\nLabel,,\nTIME,CH1,CH2\n" + shot("{s},{v},5"),
    "Tektronix TBS": shot("{before},,  {s:010.6f},   {v},", BESIDE),
    "Rigol": "X,CH1,CH2,Start,Increment,\nSequence,Volt,Volt,-4.1e-02,1.0e-03\n" + shot("{later},{v},5,"),
    "older Rigol": "X,CH1,CH2,\nSecond,Volt,Volt,\n" + shot("{s},{v},5,"),
    "older Rigol without units": "X,CH1,\n" + shot("{s},{v},"),
    "PicoScope": "Zeit;Kanal A;Kanal B\n(ms);(mV);(V)\n\n" + shot("{ms};{mv};5").replace(".", ","),
    "LabVIEW without X": lvm("No", "X_Value\tDetector\tTrigger", shot("\t{v}\t5")),
    "LabVIEW with X": lvm("One", "X_Value\tDetector\tTrigger", shot("{s}\t{v}\t5\tfine"), "0"),
    "LabVIEW with X for each": lvm("Multi", "X_Value\tDetector\tX_Value\tTrigger", shot("{s}\t{v}\t{s}\t5")),
    "Linseis": "t_in_ms    \tRise_in_V  \tt_modell   \tY_modell   \n" + shot("{ms}\t{v}  \t{ms}\t0.1"),
    "a counter first": "No.,Voltage (mV),t (ms)\n" + shot("{n},{mv},{ms}"),
}


def benchlink(*stamps: str) -> bytes:
    rows = (f"{n},{stamp},+9.9E+37,0,2{n}.5,0\n" for n, stamp in enumerate(stamps))
    return (
        "Name:,Data\nChannel,Name,Function\n101,,Temp\nScan  Control:,Start Action:,Immediately\n"
        "Scan,Time,101 (C),Alarm 101,102 <Ball> (C),Alarm 102\n" + "".join(rows)
    ).encode("utf-16")
