BEGIN TRANSACTION;
CREATE TABLE gridcover_accounts (
	book INTEGER NOT NULL, 
	owner TEXT NOT NULL, 
	wake_at BIGINT NOT NULL, 
	registered SMALLINT NOT NULL, 
	label TEXT NOT NULL, 
	cover TEXT NOT NULL, 
	payment TEXT NOT NULL, 
	attention INTEGER NOT NULL, 
	urgency DOUBLE NOT NULL, 
	state BLOB NOT NULL, notices_due INTEGER DEFAULT '0' NOT NULL, amiss_since BIGINT DEFAULT '0' NOT NULL, version BIGINT DEFAULT '0' NOT NULL, 
	PRIMARY KEY (book, owner)
);
INSERT INTO "gridcover_accounts" VALUES(1,'acme',1774998000,1,'acme
acme power','breached','current',6,50000.0,X'DE0014A475736572A461636D65AA72656769737465726564C3A46E616D65AA41636D6520506F776572A5636F766572A86272656163686564A66C6564676572DC001582A1419CA141C3CE000B495DCE000B4998A839303030302E3030A839303030302E3030C0C20000C29192CE000B499801A241329CA24132C3CE000B496FCE000B4998A833303030302E3030A833303030302E3030C0C20000C29192CE000B4998029297A141A839303030302E3030CE000B4998000001C297A24132A833303030302E3030CE000B4998000002C2908090A10AA93132303030302E3030A93132303030302E3030A4302E3030A93132303030302E303002A4302E30300080A4302E30308080A4302E3030A4302E3030A4302E3030C0A76E6F746963657381A662726561636887A46B696E64A6627265616368A77375626A656374A0A5666163747380A26964D92967726964636F7665723A6E6F746963653A316265613861306232376666393531333264336435383338A96973737565645F6174CE69C10110A57465726D7381A9637572655F64617973A132A9646561646C696E657381A8646561646C696E65CE69C476FFA5636C6F636BCE69C10110A9646561646C696E65739293CE69CC51F0B26669667465656E5F646179735F76616C7565A093CE69F38388AC7061796D656E745F64617465A141AE73696E63655F736E617073686F7405A56865617264CE69BD1AA0A7656E746572656481A5636F76657292CE69A55FA0CE69BD1AA0A662696C6C65649194CD5EFAA93132303030302E30309292A141A839303030302E303092A24132A833303030302E3030A4302E3030A3726176AB32353030303030302E3030A7726174696E677381A27370A44242422BAC7265636F72645F7374617274CE000B495DAE66697273745F696E766F6963657391CE000B495DA66A756467656495CE69BD1AA094A93132303030302E3030CD5EFAA4302E3030AA313830303030302E303094A839303030302E3030CD5EFAA4302E3030AA313335303030302E3030A4302E3030A3313030A5726973656EC3A56361757365B67468652056616C7565206174205269736B20726F7365A662726561636883A573696E6365CE69BD1AA0A56361757365B67468652056616C7565206174205269736B20726F7365A76368617267657392C0A4302E3030A37F502E',0,1772445600,19);
INSERT INTO "gridcover_accounts" VALUES(1,'brio',1774998000,1,'brio
','warned','current',2,16025.0,X'DE0010A475736572A46272696FAA72656769737465726564C3A5636F766572A67761726E6564A66C6564676572DC001582A1439CA143C3CE000B4934CE000B4998A63530302E3030A63530302E3030C0C20000C29192CE000B499802A1449CA144C3CE000B4973CE000B4998A93130303030302E3030A93130303030302E3030C0C20000C29192CE000B4998039297A143A63530302E3030CE000B4998000002C297A144A93130303030302E3030CE000B4998000003C2908090A30A420AA93130303530302E3030A93130303530302E3030A4302E3030A93130303530302E303003A4302E30300181A14200A4302E30308080A4302E3030A4302E3030A4302E3030C0AA636F6C6C61746572616C81A14384A46E616D65A143A56576656E74A26537A46B696E64A463617368A6616D6F756E74A7393630302E3030A5636C6F636BCE69C260A0A9646561646C696E65739293CE69CC51F0B26669667465656E5F646179735F76616C7565A093CE69F38388AC7061796D656E745F64617465A143AE73696E63655F736E617073686F7409A56865617264CE69C260A0A7656E746572656481A5636F76657292CE69C260A0CE69C260A0A662696C6C65649294CD5EF8A63530302E30309192A143A63530302E3030A4302E303094CD5EFAA93130303030302E30309192A144A93130303030302E3030A4302E3030A3726176AB32353030303030302E3030A7726174696E677381A27370A44242422BAC7265636F72645F7374617274CE000B4934AE66697273745F696E766F6963657392CE000B4934CE000B4973A66A756467656495CE69C260A094A93130303530302E3030CD5EFAA4302E3030AA313530303030302E303094A63530302E3030CD5EF8A4302E3030A7373530302E3030A9393630302E30303030A33130309D9185EB',0,1774346400,21);
CREATE TABLE gridcover_alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT gridcover_alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "gridcover_alembic_version" VALUES('2');
CREATE TABLE gridcover_books (
	id INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	rulebook TEXT NOT NULL, 
	stamp TEXT NOT NULL, 
	live SMALLINT NOT NULL, 
	delivers SMALLINT NOT NULL, 
	clock BIGINT NOT NULL, 
	version BIGINT NOT NULL, 
	journal_seq BIGINT NOT NULL, 
	journal_hash TEXT NOT NULL, 
	shared_seq BIGINT NOT NULL, 
	log_seq BIGINT NOT NULL, 
	log_hash TEXT NOT NULL, began INTEGER DEFAULT '1' NOT NULL, 
	PRIMARY KEY (id), 
	UNIQUE (name)
);
INSERT INTO "gridcover_books" VALUES(1,'main','dcusa','gridcover 0.2.0, dcusa 0.2.0 revision 2, holidays 0.111, tzdata 2026.6 054ba594, state 52383062',1,1,1774346400,21,28,'c3506b54879a2a8d4b7ccb15a29c86392558477cbccf563a6121ee8ee60e86bc',3,6,'7b2acd7ca348f1ead061dc1ac2ba611af76a0890d62e9c46585407a0efa2a06a',2);
CREATE TABLE gridcover_documents (
	book INTEGER NOT NULL, 
	sha256 TEXT NOT NULL, 
	content BLOB NOT NULL, 
	PRIMARY KEY (book, sha256)
);
CREATE TABLE gridcover_journal (
	book INTEGER NOT NULL, 
	seq BIGINT NOT NULL, 
	id TEXT NOT NULL, 
	type TEXT NOT NULL, 
	owner TEXT NOT NULL, 
	at BIGINT NOT NULL, 
	recorded_at BIGINT NOT NULL, 
	shared SMALLINT NOT NULL, 
	body TEXT NOT NULL, 
	hash TEXT NOT NULL, 
	period BIGINT, 
	PRIMARY KEY (book, seq)
);
INSERT INTO "gridcover_journal" VALUES(1,1,'gridcover:clock:5fc3cdaf2f973e24300c5a12','clock.ticked','',1767603600,1767603600,0,'{"id":"gridcover:clock:5fc3cdaf2f973e24300c5a12","type":"clock.ticked","at":"2026-01-05T09:00:00Z","live":true}','1a374c38ee8484ca6547364600c4643c6795ab2f21a0dd39de6df69631b17fc4',NULL);
INSERT INTO "gridcover_journal" VALUES(1,2,'e1','base_rate.set','',1766059200,1767603600,1,'{"id":"e1","type":"base_rate.set","at":"2025-12-18T12:00:00Z","rate":"3.75"}','96df45b27f7694754ee71aab2c481b566554c97ad1b148eb6ce4179af3956896',NULL);
INSERT INTO "gridcover_journal" VALUES(1,3,'e2','rav.set','',1767603600,1767603600,1,'{"id":"e2","type":"rav.set","at":"2026-01-05T09:00:00Z","amount":"25000000.00"}','7d725571180a134a5b33baca1e4e50fc44eb4670859e0c79c754a81ef8606c2a',NULL);
INSERT INTO "gridcover_journal" VALUES(1,4,'e3','rating.set','acme',1767605400,1767605400,0,'{"id":"e3","type":"rating.set","at":"2026-01-05T09:30:00Z","agency":"sp","rating":"BBB+","party":"acme"}','29b24644a3e80c35a0435da7482ccb18e815a7d6c1d3e05ad4266571f83e6b9d',842);
INSERT INTO "gridcover_journal" VALUES(1,5,'e4','user.registered','acme',1767607200,1767607200,0,'{"id":"e4","type":"user.registered","at":"2026-01-05T10:00:00Z","user":"acme","name":"Acme Power"}','750c1c9fd73d860e3565115be560baa109e25567dd9f29feacc17dd2a4dba4e5',842);
INSERT INTO "gridcover_journal" VALUES(1,6,'e5','rating.set','brio',1767691800,1767691800,0,'{"id":"e5","type":"rating.set","at":"2026-01-06T09:30:00Z","agency":"sp","rating":"BBB+","party":"brio"}','4a6868132f5e45bb4b6f6b685c2ae3905c5a8d6b2e1fab4922a17d04a2a0a0fe',842);
INSERT INTO "gridcover_journal" VALUES(1,7,'e6','user.registered','brio',1767693600,1767693600,0,'{"id":"e6","type":"user.registered","at":"2026-01-06T10:00:00Z","user":"brio"}','cab0da753cc2b91ee460d180cf07a6fad95daacfe946264def93aa32e0118ab9',842);
INSERT INTO "gridcover_journal" VALUES(1,8,'e7','collateral.lodged','brio',1767697200,1767697200,0,'{"id":"e7","type":"collateral.lodged","at":"2026-01-06T11:00:00Z","user":"brio","collateral":"C","amount":"10000.00","kind":"cash"}','e6a526746e06b1de76fed2ee80c0d1569a193d24f9b008778a5d3985ef57b60f',842);
INSERT INTO "gridcover_journal" VALUES(1,9,'e8','invoice.issued','brio',1767780000,1767780000,0,'{"id":"e8","type":"invoice.issued","at":"2026-01-07T10:00:00Z","user":"brio","invoice":"B","amount":"400.00","due":"2026-01-14","category":"other"}','4eb61db47ba212e3c0704fbcdc7c19a606d87ba3ff23187cdbd76ffcf348d321',842);
INSERT INTO "gridcover_journal" VALUES(1,10,'gridcover:clock:6fef3cb448fb0e67541795c9','clock.ticked','',1768411800,1768411800,0,'{"id":"gridcover:clock:6fef3cb448fb0e67541795c9","type":"clock.ticked","at":"2026-01-14T17:30:00Z","live":true,"batch":0}','a7989ce16c7551a1d662bfacfbc108a85afbc1814a391bb8712c0d39b787014e',NULL);
INSERT INTO "gridcover_journal" VALUES(1,11,'gridcover:notice:b75b07377be3e0f2deeed468','notice.issued','brio',1768467600,1768467600,0,'{"id":"gridcover:notice:b75b07377be3e0f2deeed468","type":"notice.issued","at":"2026-01-15T09:00:00Z","user":"brio","kind":"payment_default","subject":"B","clause":"4.1","facts":{"value_at_risk":"1000.00","credit_allowance":"100000.00","credit_limit":"110000.00","indebtedness_ratio":"0.91","ratio_limit":"100.00","unpaid":"400.00","overdue":"400.00","prepayment":"0.00","written_off":"0.00","collateral":"10000.00","shortfall":"0.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":"1","invoice":"B","amount":"400.00","due":"2026-01-14","cure":"Pay GBP 400.00 on invoice B.","recovery_plan":"400.00 from cash C"},"awaits_delivery":true}','2053aad606a495e53d02987d1d6f8a9311248930deda6cf38fac6eba50820579',843);
INSERT INTO "gridcover_journal" VALUES(1,12,'gridcover:delivery:fd4ac9e2acc7ae3622f50328','notice.delivered','brio',1768467600,1768467600,0,'{"id":"gridcover:delivery:fd4ac9e2acc7ae3622f50328","type":"notice.delivered","at":"2026-01-15T09:00:00Z","user":"brio","notice":"gridcover:notice:b75b07377be3e0f2deeed468"}','fd0e7a3e67886230aa2bd84361e36fbeb6f1361b97eb361ca5c0f84049c6e288',843);
INSERT INTO "gridcover_journal" VALUES(1,13,'e9','recovery.ordered','brio',1768557600,1768557600,0,'{"id":"e9","type":"recovery.ordered","at":"2026-01-16T10:00:00Z","user":"brio"}','86c977be3962d52d2f557a6a28745a21e025e52276cff7db9a178fd402ba1ae7',843);
INSERT INTO "gridcover_journal" VALUES(1,14,'gridcover:decision:0b227dd238234a0b1a29605d','decision.recorded','brio',1768557600,1768557600,0,'{"id":"gridcover:decision:0b227dd238234a0b1a29605d","type":"decision.recorded","at":"2026-01-16T10:00:00Z","user":"brio","event":"e9","draws":[{"user":"brio","source":"cash","name":"C","amount":"400.00"}],"invoices":["B"]}','e23e3241d65a0118afae67c46bbc350406708ace53800596c147629549969f84',843);
INSERT INTO "gridcover_journal" VALUES(1,15,'gridcover:notice:d03dd364ee4c36f8c38de830','notice.issued','brio',1768557600,1768557600,0,'{"id":"gridcover:notice:d03dd364ee4c36f8c38de830","type":"notice.issued","at":"2026-01-16T10:00:00Z","user":"brio","kind":"draw","subject":"e9","clause":"4.2","facts":{"value_at_risk":"1000.00","credit_allowance":"100000.00","credit_limit":"109600.00","indebtedness_ratio":"0.91","ratio_limit":"100.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"9600.00","shortfall":"0.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":"1","drawn":"400.00","draws":"400.00 from cash C"},"copies":["operator"],"awaits_delivery":true}','ff605e93ec200e969b75575d828d56bccf22d219198d49d071b5103db4dd01c3',843);
INSERT INTO "gridcover_journal" VALUES(1,16,'gridcover:clock:1cb252a7a6be53a1bb62b9e5','clock.ticked','',1768557600,1768557600,0,'{"id":"gridcover:clock:1cb252a7a6be53a1bb62b9e5","type":"clock.ticked","at":"2026-01-16T10:00:00Z","live":true,"batch":3}','850da2c82de77535e5e955813fc7b7e6c504507a67be70e0e4286e9656f5a187',NULL);
INSERT INTO "gridcover_journal" VALUES(1,17,'gridcover:delivery:c8964baceb8ed9883bc0c30a','notice.delivered','brio',1768557600,1768557600,0,'{"id":"gridcover:delivery:c8964baceb8ed9883bc0c30a","type":"notice.delivered","at":"2026-01-16T10:00:00Z","user":"brio","notice":"gridcover:notice:d03dd364ee4c36f8c38de830"}','f32a2deb67554183e61e810fb02232d52067c8f0ebe2655277fd7b0536a177d8',843);
INSERT INTO "gridcover_journal" VALUES(1,18,'e10','invoice.issued','brio',1768903200,1768903200,0,'{"id":"e10","type":"invoice.issued","at":"2026-01-20T10:00:00Z","user":"brio","invoice":"C","amount":"500.00","due":"2026-04-30"}','6fff90118cd015544e004b1cfc3e81300ef62f569f6dec85ff477d6168e9e317',843);
INSERT INTO "gridcover_journal" VALUES(1,19,'e11','invoice.issued','acme',1772445600,1772445600,0,'{"id":"e11","type":"invoice.issued","at":"2026-03-02T10:00:00Z","user":"acme","invoice":"A","amount":"90000.00","due":"2026-04-30"}','6aba6ea5fb4ea0744978e345e404c5a365b9bad2703d12a4796158069aeed44f',845);
INSERT INTO "gridcover_journal" VALUES(1,20,'gridcover:notice:b71a5eecd973b530c5ccc912','notice.issued','acme',1772445600,1772445600,0,'{"id":"gridcover:notice:b71a5eecd973b530c5ccc912","type":"notice.issued","at":"2026-03-02T10:00:00Z","user":"acme","kind":"warning","clause":"2.17","facts":{"value_at_risk":"90000.00","credit_allowance":"100000.00","credit_limit":"100000.00","indebtedness_ratio":"90.00","ratio_limit":"100.00","unpaid":"90000.00","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"0.00","shortfall":"12500.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":"0","cure":"Bring the ratio to 80% or less: lodge GBP 12,500.00 of collateral, or pay GBP 10,000.00.","breach_causes":"value_at_risk"},"awaits_delivery":true}','f6e599681f6469262ae09748b0d33f8f09e3c5f39b4bfd6b5f6e00c898e21d92',845);
INSERT INTO "gridcover_journal" VALUES(1,21,'gridcover:clock:31433e8fb0ec6ad68caec7fb','clock.ticked','',1772445600,1772445600,0,'{"id":"gridcover:clock:31433e8fb0ec6ad68caec7fb","type":"clock.ticked","at":"2026-03-02T10:00:00Z","live":true,"batch":2}','84a2362ef0af6e7e55da3f23211369c6700b471891387b16ee209c0bbae280fa',NULL);
INSERT INTO "gridcover_journal" VALUES(1,22,'gridcover:delivery:c199cf50c823b54f2eac3f42','notice.delivered','acme',1772445600,1772445600,0,'{"id":"gridcover:delivery:c199cf50c823b54f2eac3f42","type":"notice.delivered","at":"2026-03-02T10:00:00Z","user":"acme","notice":"gridcover:notice:b71a5eecd973b530c5ccc912"}','0bb0f18daf277573e02bee7f2d884da9db394a24495f5dec451d49e98270e254',845);
INSERT INTO "gridcover_journal" VALUES(1,23,'e12','invoice.issued','acme',1774000800,1774000800,0,'{"id":"e12","type":"invoice.issued","at":"2026-03-20T10:00:00Z","user":"acme","invoice":"A2","amount":"30000.00","due":"2026-04-30"}','273d08665abf8f62ff0f9be525119068c5376e670cf3d2560c05544ff73169a2',845);
INSERT INTO "gridcover_journal" VALUES(1,24,'gridcover:clock:c37c9987424c1a1e9869b019','clock.ticked','',1774000800,1774000800,0,'{"id":"gridcover:clock:c37c9987424c1a1e9869b019","type":"clock.ticked","at":"2026-03-20T10:00:00Z","live":true,"batch":1}','59644790ff5a9e95f1c0801b2544edd8b9e0edc99310c530bdb98d3c186a273f',NULL);
INSERT INTO "gridcover_journal" VALUES(1,25,'gridcover:notice:1bea8a0b27ff95132d3d5838','notice.issued','acme',1774256400,1774256400,0,'{"id":"gridcover:notice:1bea8a0b27ff95132d3d5838","type":"notice.issued","at":"2026-03-23T09:00:00Z","user":"acme","kind":"breach","clause":"3.2","facts":{"value_at_risk":"120000.00","credit_allowance":"100000.00","credit_limit":"100000.00","indebtedness_ratio":"120.00","ratio_limit":"100.00","unpaid":"120000.00","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"0.00","shortfall":"50000.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":"0","cure_days":"2","cure":"Bring the ratio to 80% or less: lodge GBP 50,000.00 of collateral, or pay GBP 40,000.00.","cause":"the Value at Risk rose","suspends":"yes","deadline":"2026-03-25T23:59:59+00:00"},"awaits_delivery":true}','c84a05e73e29a5df143cc6a8cae1245571d6e742b3e6d7a02bea95cadfe77bcb',846);
INSERT INTO "gridcover_journal" VALUES(1,26,'e13','invoice.issued','brio',1774346400,1774346400,0,'{"id":"e13","type":"invoice.issued","at":"2026-03-24T10:00:00Z","user":"brio","invoice":"D","amount":"100000.00","due":"2026-04-30"}','27777dbbf524080bdf4c8bf550aa7a867355e2c38ad44311b05b25c212d1036d',846);
INSERT INTO "gridcover_journal" VALUES(1,27,'gridcover:notice:772cca08816d350994e4406f','notice.issued','brio',1774346400,1774346400,0,'{"id":"gridcover:notice:772cca08816d350994e4406f","type":"notice.issued","at":"2026-03-24T10:00:00Z","user":"brio","kind":"warning","clause":"2.17","facts":{"value_at_risk":"100500.00","credit_allowance":"100000.00","credit_limit":"109600.00","indebtedness_ratio":"91.70","ratio_limit":"100.00","unpaid":"100500.00","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"9600.00","shortfall":"16025.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":"1","cure":"Bring the ratio to 80% or less: lodge GBP 16,025.00 of collateral, or pay GBP 12,820.00.","breach_causes":"value_at_risk"},"awaits_delivery":true}','99eb3e04130f340e1e23ea762170220c280b090dba7519cf259b7d238a116a48',846);
INSERT INTO "gridcover_journal" VALUES(1,28,'gridcover:clock:d6948ba01ea743b6074bcdac','clock.ticked','',1774346400,1774346400,0,'{"id":"gridcover:clock:d6948ba01ea743b6074bcdac","type":"clock.ticked","at":"2026-03-24T10:00:00Z","live":true,"batch":2}','c3506b54879a2a8d4b7ccb15a29c86392558477cbccf563a6121ee8ee60e86bc',NULL);
CREATE TABLE gridcover_log (
	book INTEGER NOT NULL, 
	seq BIGINT NOT NULL, 
	owner TEXT NOT NULL, 
	at BIGINT NOT NULL, 
	retracts BIGINT, 
	body TEXT NOT NULL, 
	hash TEXT NOT NULL, 
	PRIMARY KEY (book, seq)
);
INSERT INTO "gridcover_log" VALUES(1,1,'brio',1768411800,NULL,'{"seq":1,"kind":"transition","user":"brio","machine":"payment","source":"current","to":"payment_default","at":1768411800,"recorded_at":1768411800,"cause":"deadline payment_date B","events":[],"clause":"4.1","figures":{"value_at_risk":"1000.00","credit_allowance":"100000.00","credit_limit":"110000.00","indebtedness_ratio":"0.91","ratio_limit":"100.00","unpaid":"400.00","overdue":"400.00","prepayment":"0.00","written_off":"0.00","collateral":"10000.00","shortfall":"0.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":1},"edition":"DCUSA Schedule 1, 2005 draft"}','2bd93bfbf30b481decde93b5b11d60656d134b6f97a16f7083946133e86f2a5f');
INSERT INTO "gridcover_log" VALUES(1,2,'brio',1768557600,NULL,'{"seq":2,"kind":"draw","user":"brio","machine":"recovery","source":"cash","to":"drawn","at":1768557600,"recorded_at":1768557600,"cause":"recovery.ordered e9","events":["e9"],"clause":"4.2(b)","figures":{"amount":"400.00","instrument":"C"},"edition":"DCUSA Schedule 1, 2005 draft"}','e14132d71a4751bdd2022db489b4b64385f1a3a1752d91e44192cbbac7112bd9');
INSERT INTO "gridcover_log" VALUES(1,3,'brio',1768557600,NULL,'{"seq":3,"kind":"transition","user":"brio","machine":"payment","source":"payment_default","to":"current","at":1768557600,"recorded_at":1768557600,"cause":"recovery.ordered e9","events":["e9"],"clause":"4.2","figures":{"value_at_risk":"1000.00","credit_allowance":"100000.00","credit_limit":"109600.00","indebtedness_ratio":"0.91","ratio_limit":"100.00","unpaid":"0.00","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"9600.00","shortfall":"0.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":1},"edition":"DCUSA Schedule 1, 2005 draft"}','38162ce1c496d979fb2267b6fcc94fd4e7b26fd4c5116ddb5c64b7b3008a2846');
INSERT INTO "gridcover_log" VALUES(1,4,'acme',1772445600,NULL,'{"seq":4,"kind":"transition","user":"acme","machine":"cover","source":"normal","to":"warned","at":1772445600,"recorded_at":1772445600,"cause":"invoice.issued e11","events":["e11"],"clause":"2.17","figures":{"value_at_risk":"90000.00","credit_allowance":"100000.00","credit_limit":"100000.00","indebtedness_ratio":"90.00","ratio_limit":"100.00","unpaid":"90000.00","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"0.00","shortfall":"12500.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":0},"edition":"DCUSA Schedule 1, 2005 draft"}','02ad13ee57872ba66d45b1cfe7e5c1233c092ca65163f4856f9dec05ca98d724');
INSERT INTO "gridcover_log" VALUES(1,5,'acme',1774000800,NULL,'{"seq":5,"kind":"transition","user":"acme","machine":"cover","source":"warned","to":"breached","at":1774000800,"recorded_at":1774000800,"cause":"invoice.issued e12","events":["e12"],"clause":"3.2","figures":{"value_at_risk":"120000.00","credit_allowance":"100000.00","credit_limit":"100000.00","indebtedness_ratio":"120.00","ratio_limit":"100.00","unpaid":"120000.00","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"0.00","shortfall":"50000.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":0},"edition":"DCUSA Schedule 1, 2005 draft"}','6c56d47f5994302bcd583a9cc6f240bbf0c39217e36c98b7b8257fba5c577b71');
INSERT INTO "gridcover_log" VALUES(1,6,'brio',1774346400,NULL,'{"seq":6,"kind":"transition","user":"brio","machine":"cover","source":"normal","to":"warned","at":1774346400,"recorded_at":1774346400,"cause":"invoice.issued e13","events":["e13"],"clause":"2.17","figures":{"value_at_risk":"100500.00","credit_allowance":"100000.00","credit_limit":"109600.00","indebtedness_ratio":"91.70","ratio_limit":"100.00","unpaid":"100500.00","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"9600.00","shortfall":"16025.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":1},"edition":"DCUSA Schedule 1, 2005 draft"}','7b2acd7ca348f1ead061dc1ac2ba611af76a0890d62e9c46585407a0efa2a06a');
CREATE TABLE gridcover_outbox (
	book INTEGER NOT NULL, 
	notice TEXT NOT NULL, 
	recipient TEXT NOT NULL, 
	seq BIGINT NOT NULL, 
	owner TEXT NOT NULL, 
	state TEXT NOT NULL, 
	attempts INTEGER NOT NULL, 
	next_at BIGINT NOT NULL, 
	channels_done TEXT NOT NULL, 
	error TEXT, 
	delivered_at BIGINT, 
	PRIMARY KEY (book, notice, recipient)
);
INSERT INTO "gridcover_outbox" VALUES(1,'gridcover:notice:b75b07377be3e0f2deeed468','user',11,'brio','delivered',1,1768467720,'["post"]',NULL,1768467600);
INSERT INTO "gridcover_outbox" VALUES(1,'gridcover:notice:d03dd364ee4c36f8c38de830','user',15,'brio','delivered',1,1768557720,'["post"]',NULL,1768557600);
INSERT INTO "gridcover_outbox" VALUES(1,'gridcover:notice:d03dd364ee4c36f8c38de830','operator',15,'brio','delivered',1,1768557720,'["post"]',NULL,1768557600);
INSERT INTO "gridcover_outbox" VALUES(1,'gridcover:notice:b71a5eecd973b530c5ccc912','user',20,'acme','delivered',1,1772445720,'["post"]',NULL,1772445600);
INSERT INTO "gridcover_outbox" VALUES(1,'gridcover:notice:1bea8a0b27ff95132d3d5838','user',25,'acme','pending',1,1774256405,'[]','post: the mail server is down',NULL);
INSERT INTO "gridcover_outbox" VALUES(1,'gridcover:notice:772cca08816d350994e4406f','user',27,'brio','pending',0,1774346400,'[]',NULL,NULL);
CREATE TABLE gridcover_sessions (
	hash TEXT NOT NULL, 
	token TEXT NOT NULL, 
	purpose TEXT NOT NULL, 
	expires_at BIGINT NOT NULL, claims TEXT, 
	PRIMARY KEY (hash)
);
CREATE TABLE gridcover_snapshots (
	book INTEGER NOT NULL, 
	owner TEXT NOT NULL, 
	at BIGINT NOT NULL, 
	state BLOB NOT NULL, 
	PRIMARY KEY (book, owner, at)
);
CREATE TABLE gridcover_tokens (
	hash TEXT NOT NULL, 
	name TEXT NOT NULL, 
	books TEXT NOT NULL, 
	writable SMALLINT NOT NULL, 
	created_at BIGINT NOT NULL, 
	revoked_at BIGINT, role TEXT, owner TEXT, expires_at BIGINT, 
	PRIMARY KEY (hash)
);
CREATE UNIQUE INDEX gridcover_journal_id ON gridcover_journal (book, id);
CREATE INDEX gridcover_journal_owner ON gridcover_journal (book, period, owner, at);
CREATE INDEX gridcover_journal_shared ON gridcover_journal (book, seq) WHERE shared = 1;
CREATE INDEX gridcover_journal_notices ON gridcover_journal (book, seq) WHERE type = 'notice.issued';
CREATE INDEX gridcover_log_owner ON gridcover_log (book, owner, at);
CREATE INDEX gridcover_log_retracts ON gridcover_log (book, retracts) WHERE retracts IS NOT NULL;
CREATE INDEX gridcover_accounts_wake ON gridcover_accounts (book, wake_at);
CREATE INDEX gridcover_outbox_state ON gridcover_outbox (book, state, seq);
CREATE UNIQUE INDEX gridcover_tokens_name ON gridcover_tokens (name) WHERE revoked_at IS NULL;
CREATE INDEX gridcover_journal_memos ON gridcover_journal (book, seq) WHERE type = 'memo.recorded';
CREATE INDEX gridcover_accounts_notices_due ON gridcover_accounts (book) WHERE notices_due > 0;
CREATE INDEX gridcover_accounts_amiss ON gridcover_accounts (book, amiss_since) WHERE attention > 0;
COMMIT;
