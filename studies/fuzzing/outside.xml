<d:digitalCalibrationCertificate xmlns:d="https://ptb.de/dcc" xmlns:s="https://ptb.de/si">
<d:administrativeData>
<d:coreData><d:uniqueIdentifier>K-77</d:uniqueIdentifier><d:endPerformanceDate>2026-02-03</d:endPerformanceDate></d:coreData>
<d:items><d:item><d:name><d:content lang="en">Pt100</d:content></d:name>
<d:identifications><d:identification><d:value>A123</d:value></d:identification></d:identifications>
</d:item></d:items>
<d:calibrationLaboratory><d:contact><d:name><d:content>An institute</d:content></d:name></d:contact></d:calibrationLaboratory>
<d:statements>
<d:statement refType="basic_recalibration"><d:date>2027-02-03</d:date></d:statement>
<d:statement><d:name><d:content lang="en">Simulated data</d:content></d:name></d:statement>
</d:statements>
</d:administrativeData>
<d:measurementResults><d:measurementResult>
<d:influenceConditions><d:influenceCondition><d:status>afterAdjustment</d:status></d:influenceCondition></d:influenceConditions>
<d:results><d:result><d:name><d:content lang="en">In a bath</d:content></d:name><d:data>
<d:list>
<d:quantity refType="basic_referenceValue"><s:hybrid>
<s:realListXMLList><s:valueXMLList>293.15 313.15</s:valueXMLList><s:unitXMLList>\kelvin</s:unitXMLList></s:realListXMLList>
<s:realListXMLList><s:valueXMLList>20 40</s:valueXMLList><s:unitXMLList>\degreecelsius</s:unitXMLList></s:realListXMLList>
</s:hybrid></d:quantity>
<d:quantity refType="basic_measurementError"><s:realListXMLList>
<s:valueXMLList>21 -8</s:valueXMLList><s:unitXMLList>\milli\kelvin</s:unitXMLList>
<s:expandedUncXMLList><s:uncertaintyXMLList>12 14</s:uncertaintyXMLList><s:coverageFactorXMLList>2</s:coverageFactorXMLList></s:expandedUncXMLList>
</s:realListXMLList></d:quantity>
</d:list>
<d:quantity refType="basic_measuredValue"><s:real>
<s:value>0.6065</s:value><s:unit>\watt\metre\tothe{-1}\kelvin\tothe{-1}</s:unit>
<s:measurementUncertaintyUnivariate><s:standardMU><s:valueStandardMU>0.0026</s:valueStandardMU></s:standardMU></s:measurementUncertaintyUnivariate>
</s:real></d:quantity>
<d:quantity><s:constant><s:value>100.02</s:value><s:unit>\ohm</s:unit><s:uncertainty>0.01</s:uncertainty></s:constant></d:quantity>
</d:data></d:result></d:results>
</d:measurementResult></d:measurementResults>
</d:digitalCalibrationCertificate>
