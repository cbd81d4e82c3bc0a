"""The least OpenFAST 5 model that holds one blade, level and at rest in a vacuum, under its weight.

OpenFAST reads by position. Each string lists a file's labels in order, with a bar for a heading;
a label without a value of its own gets zero.
"""

FST = """| | | Echo=F AbortLevel="FATAL" TMax DT=1e-4 ModCoupling=3 InterpOrder=2 NumCrctn RhoInf=1
ConvTol=1e-7 MaxConvIter=20 DT_UJac=9999 UJacSclFact=1e6 | NRotors=1 CompElast CompInflow CompAero
CompServo CompSeaSt CompHydro CompSub CompMooring CompIce CompSoil MHK MirrorRotor=F |
Gravity=0.5 AirDens=1.2 WtrDens=1e3 KinVisc=1e-5 SpdSound=340 Patm=1e5 Pvap=1e3 WtrDpth
MSL2SWL | EDFile="ed.dat" BDBldFile(1)="bd.dat" BDBldFile(2)="bd.dat" BDBldFile(3)="bd.dat"
InflowFile="-" AeroFile="-" ServoFile="-" SeaStFile="-" HydroFile="-" SubFile="-" MooringFile="-"
IceFile="-" SoilFile="-" | SumPrint=F SttsTime=999 ChkptTime=9999 DT_Out="default" TStart
OutFileFmt=1 TabDelim=T
OutFmt="ES20.13E2" | Linearize=F CalcSteady=F TrimCase=2 TrimTol=1e-4 TrimGain=1 Twr_Kdmp Bld_Kdmp
NLinTimes=1 LinTimes LinInputs LinOutputs LinOutJac=F LinOutMod=F | WrVTK VTK_type=1 VTK_fields=F
VTK_fps=1"""

ELASTODYN = """| | | Echo=F Method=3 DT="default" | FlapDOF1=T FlapDOF2=T EdgeDOF=T PitchDOF=F
TeetDOF=F DrTrDOF=F GenDOF=F YawDOF=F TwFADOF1=F TwFADOF2=F TwSSDOF1=F TwSSDOF2=F PtfmSgDOF=F
PtfmSwDOF=F PtfmHvDOF=F PtfmRDOF=F PtfmPDOF=F PtfmYDOF=F | OoPDefl IPDefl BlPitch(1)=45 BlPitch(2)
BlPitch(3) TeetDefl Azimuth=90 RotSpeed NacYaw TTDspFA TTDspSS PtfmSurge PtfmSway PtfmHeave PtfmRoll
PtfmPitch PtfmYaw | NumBl=1 TipRad HubRad PreCone(1) PreCone(2) PreCone(3) HubCM UndSling Delta3
AzimB1Up OverHang ShftGagL ShftTilt NacCMxn NacCMyn NacCMzn NcIMUxn NcIMUyn NcIMUzn Twr2Shft
TowerHt=500 TowerBsHt PtfmCMxt PtfmCMyt PtfmCMzt PtfmRefxt PtfmRefyt PtfmRefzt | TipMass(1)
TipMass(2) TipMass(3) PBrIner(1) PBrIner(2) PBrIner(3) BlPIner(1) BlPIner(2) BlPIner(3) HubMass
HubIner HubIner_Teeter GenIner NacMass NacYIner YawBrMass PtfmMass PtfmRIner PtfmPIner PtfmYIner
PtfmXYIner PtfmYZIner PtfmXZIner | BldNodes=200 BldFile(1)="blade.dat" BldFile(2)="blade.dat"
BldFile(3)="blade.dat" | TeetMod TeetDmpP TeetDmp TeetCDmp TeetSStP TeetHStP TeetSSSp TeetHSSp |
YawFrctMod M_CSmax M_FCSmax M_MCSmax M_CD M_FCD M_MCD sig_v sig_v2 OmgCut | GBoxEff=100 GBRatio=1
DTTorSpr DTTorDmp | Furling=F FurlFile="-" | TwrNodes=4 TwrFile="tower.dat" | SumPrint=F OutFile=1
TabDelim=T OutFmt="ES10.3E2" TStart DecFact=1 NTwGages TwrGagNd=1 NBlGages BldGagNd=1 OutList
root="RootMxb1,RootMyb1"
"""

_SHAPES = " ".join(
    "| " + " ".join(f"Tw{way}M{n}Sh({p})={int(p == n + 1)}" for n in (1, 2) for p in range(2, 7))
    for way in ("FA", "SS")
)
TOWER = f"""| | | NTwInpSt=1 TwrFADmp(1) TwrFADmp(2) TwrSSDmp(1) TwrSSDmp(2) | FAStTunr(1)=1
FAStTunr(2)=1 SSStTunr(1)=1 SSStTunr(2)=1 AdjTwMa=1 AdjFASt=1 AdjSSSt=1 | | | row=0,1,1e12,1e12
{_SHAPES}"""


def file_text(labels, **values):
    lines = []
    for word in labels.split():
        label, _, usual = word.partition("=")
        lines.append("-" * 20 if word == "|" else f"{values.get(label, usual or 0)} {label}")
    return "\n".join([*lines, "END", ""])


def write(folder, hub, tip, module, step, end):
    """Beside `blade.dat`, and for BeamDyn (module 2) `bd.dat`."""
    (folder / "model.fst").write_text(file_text(FST, CompElast=module, DT=step, TMax=end))
    (folder / "ed.dat").write_text(file_text(ELASTODYN, HubRad=hub, TipRad=tip))
    (folder / "tower.dat").write_text(file_text(TOWER))
